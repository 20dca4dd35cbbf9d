/** Seeds and time limits for the tests of every module. Start at {@link io.levelwire.testing.Seeds}. */
@NullMarked
package io.levelwire.testing;

import org.jspecify.annotations.NullMarked;
