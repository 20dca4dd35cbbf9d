/** The conventions of the wire that the schema can only describe: keys, scales, flags and streams. */
@NullMarked
package io.levelwire.codecs.wire;

import org.jspecify.annotations.NullMarked;
