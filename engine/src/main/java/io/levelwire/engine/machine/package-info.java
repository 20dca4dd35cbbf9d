/** The engine itself: SBE inputs in, SBE outputs out. */
@NullMarked
package io.levelwire.engine.machine;

import org.jspecify.annotations.NullMarked;
