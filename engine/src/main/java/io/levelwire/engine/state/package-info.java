/** The engine's state as bytes. Each class saves and restores its own part. */
@NullMarked
package io.levelwire.engine.state;

import org.jspecify.annotations.NullMarked;
