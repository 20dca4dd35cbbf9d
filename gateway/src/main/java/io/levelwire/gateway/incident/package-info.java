/** From a level that looks wrong to its cause: dump, explain and republishing. Nothing here changes a journal. */
@NullMarked
package io.levelwire.gateway.incident;

import org.jspecify.annotations.NullMarked;
