/** Turns an index folder into engine inputs. Start at {@link FolderLoader}. */
@NullMarked
package io.levelwire.gateway.load;

import org.jspecify.annotations.NullMarked;
