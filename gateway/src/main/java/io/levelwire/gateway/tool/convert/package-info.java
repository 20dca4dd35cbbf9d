/** Writes an exchange's captures as ticks and closes. Start at {@link io.levelwire.gateway.tool.convert.CaptureConversion}. */
@NullMarked
package io.levelwire.gateway.tool.convert;

import org.jspecify.annotations.NullMarked;
