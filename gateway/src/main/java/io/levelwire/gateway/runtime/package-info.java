/** What an appliance and a cluster node share: start-up, supervision, profiles. Start at {@link Startup}. */
@NullMarked
package io.levelwire.gateway.runtime;

import org.jspecify.annotations.NullMarked;
