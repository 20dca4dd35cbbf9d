/** What a basket holds: compositions, holdings and their index shares. Start at {@link Holding}. */
@NullMarked
package io.levelwire.engine.equity.basket;

import org.jspecify.annotations.NullMarked;
