/** Keys, authentication and file permissions. Start at {@link KeyFile}, then {@link ControlGate} and {@link SessionAuthenticator}. */
@NullMarked
package io.levelwire.gateway.access;

import org.jspecify.annotations.NullMarked;
