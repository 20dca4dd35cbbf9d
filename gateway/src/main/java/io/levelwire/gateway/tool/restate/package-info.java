/** Recalculates a journal with corrected inputs. Start at {@link Restatement}. */
@NullMarked
package io.levelwire.gateway.tool.restate;

import org.jspecify.annotations.NullMarked;
