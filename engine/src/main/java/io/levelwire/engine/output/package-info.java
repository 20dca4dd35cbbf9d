/** How outputs are numbered, stamped and batched. Start at {@link OutputWriter}. */
@NullMarked
package io.levelwire.engine.output;

import org.jspecify.annotations.NullMarked;
