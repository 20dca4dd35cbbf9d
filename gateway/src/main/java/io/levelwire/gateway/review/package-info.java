/** Index reviews: selection and weighting from a folder and a universe file. Start at {@link Review}. */
@NullMarked
package io.levelwire.gateway.review;

import org.jspecify.annotations.NullMarked;
