/** The operator's end of the control channel. */
@NullMarked
package io.levelwire.gateway.control;

import org.jspecify.annotations.NullMarked;
