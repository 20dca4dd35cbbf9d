/** Errors that a user can act on, with their place in a file. Start at {@link ProblemReport}. */
@NullMarked
package io.levelwire.gateway.error;

import org.jspecify.annotations.NullMarked;
