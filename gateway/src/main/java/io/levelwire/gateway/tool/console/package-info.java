/** The web console, {@code /metrics} and {@code /health}. Start at {@link ConsoleServer}. */
@NullMarked
package io.levelwire.gateway.tool.console;

import org.jspecify.annotations.NullMarked;
