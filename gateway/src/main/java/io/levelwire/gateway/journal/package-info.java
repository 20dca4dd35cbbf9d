/** A checksummed, append-only journal on Chronicle Queue (docs/reference/journal.md). Start at {@link JournalWriter}. */
@NullMarked
package io.levelwire.gateway.journal;

import org.jspecify.annotations.NullMarked;
