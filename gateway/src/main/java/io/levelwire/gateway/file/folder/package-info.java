/** Reads the reference data of an index folder. Start at {@link IndexFolder}. */
@NullMarked
package io.levelwire.gateway.file.folder;

import org.jspecify.annotations.NullMarked;
