/** Aeron: the media driver, and the streams to and from an appliance. */
@NullMarked
package io.levelwire.gateway.transport;

import org.jspecify.annotations.NullMarked;
