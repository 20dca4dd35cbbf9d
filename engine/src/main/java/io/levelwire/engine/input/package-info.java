/** How inputs are framed, encoded and refused. */
@NullMarked
package io.levelwire.engine.input;

import org.jspecify.annotations.NullMarked;
