/** Checks a machine's settings against a profile. Start at {@link HostCheck}. */
@NullMarked
package io.levelwire.gateway.tool.doctor;

import org.jspecify.annotations.NullMarked;
