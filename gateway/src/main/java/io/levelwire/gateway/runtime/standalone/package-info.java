/** A single appliance and its core thread. Start at {@link DutyCycle}. */
@NullMarked
package io.levelwire.gateway.runtime.standalone;

import org.jspecify.annotations.NullMarked;
