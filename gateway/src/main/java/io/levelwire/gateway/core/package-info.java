/** The engine with its journal: recording, replay and recovery. */
@NullMarked
package io.levelwire.gateway.core;

import org.jspecify.annotations.NullMarked;
