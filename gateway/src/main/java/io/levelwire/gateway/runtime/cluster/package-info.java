/** The engine as an Aeron Cluster service. Start at {@link ReplicatedState}. */
@NullMarked
package io.levelwire.gateway.runtime.cluster;

import org.jspecify.annotations.NullMarked;
