/** Journal first, then engine; replay and snapshots. Start at {@link Sequencer}. */
@NullMarked
package io.levelwire.gateway.sequencer;

import org.jspecify.annotations.NullMarked;
