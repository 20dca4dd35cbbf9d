/**
 * The book by order that the venues share. Start at {@link io.levelwire.gateway.venue.book.OrderBook}.
 */
@NullMarked
package io.levelwire.gateway.venue.book;

import org.jspecify.annotations.NullMarked;
