/** The {@code bench} command. */
@NullMarked
package io.levelwire.benchmarks.cli;

import org.jspecify.annotations.NullMarked;
