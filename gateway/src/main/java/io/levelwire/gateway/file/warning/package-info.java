/** Finds input that is valid but probably not what was meant. Start at {@link FolderWarnings}. */
@NullMarked
package io.levelwire.gateway.file.warning;

import org.jspecify.annotations.NullMarked;
