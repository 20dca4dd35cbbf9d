/** The index and calendar tables of indices.toml. */
@NullMarked
package io.levelwire.gateway.definition;

import org.jspecify.annotations.NullMarked;
