/** Indices that are a formula on another index. */
@NullMarked
package io.levelwire.engine.derived;

import org.jspecify.annotations.NullMarked;
