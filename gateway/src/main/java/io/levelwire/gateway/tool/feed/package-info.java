/** The process that feeds an appliance live from an exchange. Start at {@link io.levelwire.gateway.tool.feed.LiveFeed}. */
@NullMarked
package io.levelwire.gateway.tool.feed;

import org.jspecify.annotations.NullMarked;
