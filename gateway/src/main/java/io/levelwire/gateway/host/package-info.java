/** Whether a machine suits a profile. */
@NullMarked
package io.levelwire.gateway.host;

import org.jspecify.annotations.NullMarked;
