/** Corporate actions, one class for each type. Start at {@link ActionEffect}. */
@NullMarked
package io.levelwire.engine.equity.action;

import org.jspecify.annotations.NullMarked;
