/** Index reviews, from a universe file to a composition. Start at {@link IndexReview}. */
@NullMarked
package io.levelwire.gateway.tool.review;

import org.jspecify.annotations.NullMarked;
