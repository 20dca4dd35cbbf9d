/** Indices that are a formula on another index, one record for each type. Start at {@link DerivedIndex}. */
@NullMarked
package io.levelwire.engine.derived;

import org.jspecify.annotations.NullMarked;
