/** Tick and close files, streamed and merged in time order. */
@NullMarked
package io.levelwire.gateway.timeline;

import org.jspecify.annotations.NullMarked;
