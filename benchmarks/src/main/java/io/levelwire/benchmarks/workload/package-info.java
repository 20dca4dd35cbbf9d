/** Seeded, simulated markets for the benchmarks to run on. Start at {@link Workload}. */
@NullMarked
package io.levelwire.benchmarks.workload;

import org.jspecify.annotations.NullMarked;
