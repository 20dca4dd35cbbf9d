/** Reads the index and calendar tables of indices.toml, and the presets. Start at {@link Definitions}. */
@NullMarked
package io.levelwire.gateway.definition;

import org.jspecify.annotations.NullMarked;
