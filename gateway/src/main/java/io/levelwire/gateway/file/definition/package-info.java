/** Reads {@code indices.toml} and the presets. Start at {@link IndicesFile}. */
@NullMarked
package io.levelwire.gateway.file.definition;

import org.jspecify.annotations.NullMarked;
