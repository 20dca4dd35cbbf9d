/** Times whole commands on large, simulated index folders. Start at {@link HistoryCost}. */
@NullMarked
package io.levelwire.benchmarks.history;

import org.jspecify.annotations.NullMarked;
