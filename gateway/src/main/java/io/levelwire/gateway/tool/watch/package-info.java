/** Shows levels as they arrive. Start at {@link LevelDisplay}. */
@NullMarked
package io.levelwire.gateway.tool.watch;

import org.jspecify.annotations.NullMarked;
