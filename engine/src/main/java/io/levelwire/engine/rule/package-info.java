/** The expression language in which review rules are written. Start at {@link Expression}. */
@NullMarked
package io.levelwire.engine.rule;

import org.jspecify.annotations.NullMarked;
