/** The whole appliance under load, beside Aeron and Chronicle Queue with no calculation. Start at {@link LoadGenerator}. */
@NullMarked
package io.levelwire.benchmarks.pipeline;

import org.jspecify.annotations.NullMarked;
