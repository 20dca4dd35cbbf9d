/** TOML files, read key by key with their lines. */
@NullMarked
package io.levelwire.gateway.settings;

import org.jspecify.annotations.NullMarked;
