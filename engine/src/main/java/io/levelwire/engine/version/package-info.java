/**
 * What lets a later release replay an earlier one's journal: the versions of the rules and of the schema that an engine
 * follows. Start at {@link io.levelwire.engine.version.EngineVersion}.
 */
@NullMarked
package io.levelwire.engine.version;

import org.jspecify.annotations.NullMarked;
