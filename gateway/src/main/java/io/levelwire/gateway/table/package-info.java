/**
 * Reads CSV and text files in the formats in which users save them, refusing what is ambiguous, and writes CSV. Start
 * at {@link Table}.
 */
@NullMarked
package io.levelwire.gateway.table;

import org.jspecify.annotations.NullMarked;
