/** The engine as an Aeron Cluster service, and its clients. Consensus, log and elections are Aeron's. */
@NullMarked
package io.levelwire.gateway.cluster;

import org.jspecify.annotations.NullMarked;
