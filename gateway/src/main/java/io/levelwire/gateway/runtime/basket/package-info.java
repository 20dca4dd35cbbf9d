/** Serves indices' baskets on request, away from the core thread. Start at {@link BasketService}. */
@NullMarked
package io.levelwire.gateway.runtime.basket;

import org.jspecify.annotations.NullMarked;
