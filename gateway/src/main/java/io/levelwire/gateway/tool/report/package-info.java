/** The web page of {@code calc --report}: its statistics, charts and comparison. Start at {@link HtmlReport}. */
@NullMarked
package io.levelwire.gateway.tool.report;

import org.jspecify.annotations.NullMarked;
