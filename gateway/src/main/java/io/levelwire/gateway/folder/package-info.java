/** Reads an index folder's files into engine inputs. Start at {@link Folder}. */
@NullMarked
package io.levelwire.gateway.folder;

import org.jspecify.annotations.NullMarked;
