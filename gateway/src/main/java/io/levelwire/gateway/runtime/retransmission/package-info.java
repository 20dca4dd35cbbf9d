/** Sends missed outputs again from the journal, away from the core thread. Start at {@link RetransmissionService}. */
@NullMarked
package io.levelwire.gateway.runtime.retransmission;

import org.jspecify.annotations.NullMarked;
