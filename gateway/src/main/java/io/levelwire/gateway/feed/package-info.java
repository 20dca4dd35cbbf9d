/** Sending files or a simulated market to an appliance. */
@NullMarked
package io.levelwire.gateway.feed;

import org.jspecify.annotations.NullMarked;
