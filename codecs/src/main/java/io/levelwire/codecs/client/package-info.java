/** What a client needs to write market data and to follow the levels. */
@NullMarked
package io.levelwire.codecs.client;

import org.jspecify.annotations.NullMarked;
