/** Any message of the schema, as text or JSON. Start at {@link MessageDecoder}. */
@NullMarked
package io.levelwire.gateway.decode;

import org.jspecify.annotations.NullMarked;
