/** The whole appliance under load, beside Aeron and Chronicle Queue with no calculation. */
@NullMarked
package io.levelwire.benchmarks.pipeline;

import org.jspecify.annotations.NullMarked;
