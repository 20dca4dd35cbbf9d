/** The index folder: its files, turned into the engine's inputs. */
@NullMarked
package io.levelwire.gateway.folder;

import org.jspecify.annotations.NullMarked;
