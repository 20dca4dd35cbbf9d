/** The operator's read-only web page, and the endpoints for monitoring. It runs in a process of its own. */
@NullMarked
package io.levelwire.gateway.console;

import org.jspecify.annotations.NullMarked;
