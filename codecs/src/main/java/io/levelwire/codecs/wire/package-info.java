/** Wire conventions beyond the schema: keys, scales, flags and streams. Start at {@link Streams}. */
@NullMarked
package io.levelwire.codecs.wire;

import org.jspecify.annotations.NullMarked;
