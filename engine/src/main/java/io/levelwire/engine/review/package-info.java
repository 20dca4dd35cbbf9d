/** The steps of an index review: selection and weighting in decimal arithmetic. Start at {@link Methodology}. */
@NullMarked
package io.levelwire.engine.review;

import org.jspecify.annotations.NullMarked;
