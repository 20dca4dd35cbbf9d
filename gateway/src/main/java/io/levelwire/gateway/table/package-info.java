/** Users' text files, read as people save them and never by guessing, and the CSV that we write for them. */
@NullMarked
package io.levelwire.gateway.table;

import org.jspecify.annotations.NullMarked;
