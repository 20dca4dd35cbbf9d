/** The live appliance and its one thread. */
@NullMarked
package io.levelwire.gateway.appliance;

import org.jspecify.annotations.NullMarked;
