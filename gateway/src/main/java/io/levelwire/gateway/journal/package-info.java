/** A checksummed, append-only journal of opaque messages on Chronicle Queue. The format is in docs/journal.md. */
@NullMarked
package io.levelwire.gateway.journal;

import org.jspecify.annotations.NullMarked;
