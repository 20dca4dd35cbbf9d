/** Adds providers' files to a folder, and writes starter folders. Start at {@link FileImport}. */
@NullMarked
package io.levelwire.gateway.tool.importing;

import org.jspecify.annotations.NullMarked;
