/** Runs a folder's history through the engine. */
@NullMarked
package io.levelwire.gateway.history;

import org.jspecify.annotations.NullMarked;
