/** The command line. */
@NullMarked
package io.levelwire.gateway.cli;

import org.jspecify.annotations.NullMarked;
