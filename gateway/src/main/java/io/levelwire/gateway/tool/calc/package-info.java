/** The reports of {@code calc}, {@code check} and {@code schedule}. Start at {@link CloseReport}. */
@NullMarked
package io.levelwire.gateway.tool.calc;

import org.jspecify.annotations.NullMarked;
