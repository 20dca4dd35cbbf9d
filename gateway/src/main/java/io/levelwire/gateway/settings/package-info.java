/** Reads TOML files key by key, with line numbers for errors. Start at {@link Keys}. */
@NullMarked
package io.levelwire.gateway.settings;

import org.jspecify.annotations.NullMarked;
