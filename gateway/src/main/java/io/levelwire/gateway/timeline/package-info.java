/** Streams tick and close files, merged in time order. Start at {@link Timeline}. */
@NullMarked
package io.levelwire.gateway.timeline;

import org.jspecify.annotations.NullMarked;
