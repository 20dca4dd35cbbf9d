/** The least that a client of an appliance can be. */
@NullMarked
package io.levelwire.examples.client;

import org.jspecify.annotations.NullMarked;
