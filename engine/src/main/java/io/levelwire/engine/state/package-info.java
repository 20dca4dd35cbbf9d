/** The engine's state as bytes. Each class saves and restores its own part. Start at {@link StateWriter}. */
@NullMarked
package io.levelwire.engine.state;

import org.jspecify.annotations.NullMarked;
