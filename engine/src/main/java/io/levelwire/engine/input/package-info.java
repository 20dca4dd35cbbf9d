/** How inputs are framed, checked and refused. Start at {@link InputMessage}. */
@NullMarked
package io.levelwire.engine.input;

import org.jspecify.annotations.NullMarked;
