/** The expression language of review rules. Start at {@link Expression}. */
@NullMarked
package io.levelwire.gateway.tool.review.expression;

import org.jspecify.annotations.NullMarked;
