/**
 * Adds files to an index folder: a provider's downloads, a user's own files, and the starter folder of {@code init}.
 * Start at {@link Import}.
 */
@NullMarked
package io.levelwire.gateway.intake;

import org.jspecify.annotations.NullMarked;
