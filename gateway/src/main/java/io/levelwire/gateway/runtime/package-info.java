/** What an appliance and a cluster node share: start-up, supervision, profiles. Start at {@link SupervisedAppliance}. */
@NullMarked
package io.levelwire.gateway.runtime;

import org.jspecify.annotations.NullMarked;
