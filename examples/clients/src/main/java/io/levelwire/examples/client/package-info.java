/** Minimal clients of an appliance. Start at {@link PrintLevels} or {@link SendTrade}. */
@NullMarked
package io.levelwire.examples.client;

import org.jspecify.annotations.NullMarked;
