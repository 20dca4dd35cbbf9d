/** The command line, one class per command. Start at {@link Levelwire}. */
@NullMarked
package io.levelwire.gateway.cli;

import org.jspecify.annotations.NullMarked;
