/** What every index shares: its terms, its trading day, its cadence and its close. */
@NullMarked
package io.levelwire.engine.index;

import org.jspecify.annotations.NullMarked;
