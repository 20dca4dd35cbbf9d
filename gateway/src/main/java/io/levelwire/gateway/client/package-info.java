/** The feed publisher, the operator client and the subscriber. Start at {@link MarketDataIngress}. */
@NullMarked
package io.levelwire.gateway.client;

import org.jspecify.annotations.NullMarked;
