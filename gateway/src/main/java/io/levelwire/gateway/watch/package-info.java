/** Following an appliance's levels as a table or as lines. */
@NullMarked
package io.levelwire.gateway.watch;

import org.jspecify.annotations.NullMarked;
