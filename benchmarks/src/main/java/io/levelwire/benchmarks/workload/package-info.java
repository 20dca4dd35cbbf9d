/** Seeded, simulated markets for the benchmarks to run on. */
@NullMarked
package io.levelwire.benchmarks.workload;

import org.jspecify.annotations.NullMarked;
