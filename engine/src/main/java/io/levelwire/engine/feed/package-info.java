/** Guards on market data: sequence numbers and timestamps. */
@NullMarked
package io.levelwire.engine.feed;

import org.jspecify.annotations.NullMarked;
