/** A simulated year on one journal, operated through the command line. Start at {@link SimulatedYear}. */
@NullMarked
package io.levelwire.benchmarks.year;

import org.jspecify.annotations.NullMarked;
