/** Reads TOML files key by key. Start at {@link TomlKeys}. */
@NullMarked
package io.levelwire.gateway.file.toml;

import org.jspecify.annotations.NullMarked;
