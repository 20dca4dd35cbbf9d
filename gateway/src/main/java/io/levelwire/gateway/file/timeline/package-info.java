/** Merges a folder's ticks and closes in time order. Start at {@link Timeline}. */
@NullMarked
package io.levelwire.gateway.file.timeline;

import org.jspecify.annotations.NullMarked;
