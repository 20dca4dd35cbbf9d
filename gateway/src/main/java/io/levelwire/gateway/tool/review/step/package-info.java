/** The steps of a review: screens, rankings, weights and caps. Start at {@link Methodology}. */
@NullMarked
package io.levelwire.gateway.tool.review.step;

import org.jspecify.annotations.NullMarked;
