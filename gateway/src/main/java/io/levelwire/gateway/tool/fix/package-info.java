/** A FIX 4.4 acceptor for levels. Start at {@link FixAcceptor}. */
@NullMarked
package io.levelwire.gateway.tool.fix;

import org.jspecify.annotations.NullMarked;
