/** Reads CSV and text files as users save them, refuses what is ambiguous, and writes CSV. Start at {@link Table}. */
@NullMarked
package io.levelwire.gateway.table;

import org.jspecify.annotations.NullMarked;
