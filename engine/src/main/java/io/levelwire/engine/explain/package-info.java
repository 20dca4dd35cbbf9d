/** What a level is made of, for the incident tools. Start at {@link LevelBreakdown}. */
@NullMarked
package io.levelwire.engine.explain;

import org.jspecify.annotations.NullMarked;
