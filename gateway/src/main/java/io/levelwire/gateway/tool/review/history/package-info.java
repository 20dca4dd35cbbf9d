/** What a review works out from a folder's volumes, closes and actions. Start at {@link TradingHistory}. */
@NullMarked
package io.levelwire.gateway.tool.review.history;

import org.jspecify.annotations.NullMarked;
