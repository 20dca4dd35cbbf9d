/** Putting files into an index folder: a provider's downloads, a user's own files, and starters. */
@NullMarked
package io.levelwire.gateway.intake;

import org.jspecify.annotations.NullMarked;
