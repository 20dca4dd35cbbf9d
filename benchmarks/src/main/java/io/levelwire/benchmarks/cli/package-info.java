/** The {@code bench} command. Start at {@link BenchCommand}. */
@NullMarked
package io.levelwire.benchmarks.cli;

import org.jspecify.annotations.NullMarked;
