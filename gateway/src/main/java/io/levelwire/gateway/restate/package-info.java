/** What the levels would have been with corrected inputs. */
@NullMarked
package io.levelwire.gateway.restate;

import org.jspecify.annotations.NullMarked;
