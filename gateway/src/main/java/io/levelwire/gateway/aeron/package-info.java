/** The media driver, channels and counters. Start at {@link DriverConnection}. */
@NullMarked
package io.levelwire.gateway.aeron;

import org.jspecify.annotations.NullMarked;
