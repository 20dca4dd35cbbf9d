/** Adds files to an index folder: providers' downloads, users' files and starter folders. Start at {@link Import}. */
@NullMarked
package io.levelwire.gateway.intake;

import org.jspecify.annotations.NullMarked;
