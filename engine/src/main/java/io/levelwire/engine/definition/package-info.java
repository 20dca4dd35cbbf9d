/** What defines an index of any type. Start at {@link IndexTerms}. */
@NullMarked
package io.levelwire.engine.definition;

import org.jspecify.annotations.NullMarked;
