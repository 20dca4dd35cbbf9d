/** How outputs are stamped, batched and handed to whoever drives the engine. */
@NullMarked
package io.levelwire.engine.output;

import org.jspecify.annotations.NullMarked;
