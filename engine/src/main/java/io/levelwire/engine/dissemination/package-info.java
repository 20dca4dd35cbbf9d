/** When a level is published, and with which status. Start at {@link LevelPublisher}. */
@NullMarked
package io.levelwire.engine.dissemination;

import org.jspecify.annotations.NullMarked;
