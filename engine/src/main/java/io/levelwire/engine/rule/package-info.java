/** The small expressions in which review rules are written. */
@NullMarked
package io.levelwire.engine.rule;

import org.jspecify.annotations.NullMarked;
