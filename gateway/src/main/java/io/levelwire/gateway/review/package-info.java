/** Reviews from a folder and a universe file. */
@NullMarked
package io.levelwire.gateway.review;

import org.jspecify.annotations.NullMarked;
