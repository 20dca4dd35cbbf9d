/** Reads CSV files in the forms that people save, and writes them. Start at {@link CsvTable}. */
@NullMarked
package io.levelwire.gateway.file.csv;

import org.jspecify.annotations.NullMarked;
