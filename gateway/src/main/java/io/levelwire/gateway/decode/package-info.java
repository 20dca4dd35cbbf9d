/** Any message of the schema, as people and scripts read it. */
@NullMarked
package io.levelwire.gateway.decode;

import org.jspecify.annotations.NullMarked;
