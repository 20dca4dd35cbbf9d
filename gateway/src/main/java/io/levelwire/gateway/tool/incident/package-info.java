/** {@code dump}, {@code explain} and bounded replay. Start at {@link LevelExplanation}. */
@NullMarked
package io.levelwire.gateway.tool.incident;

import org.jspecify.annotations.NullMarked;
