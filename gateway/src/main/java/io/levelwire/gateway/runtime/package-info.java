/** What an appliance and a cluster node share: start-up and supervision. Start at {@link SupervisedAppliance}. */
@NullMarked
package io.levelwire.gateway.runtime;

import org.jspecify.annotations.NullMarked;
