/** What went wrong, told so that a user can mend it. */
@NullMarked
package io.levelwire.gateway.fault;

import org.jspecify.annotations.NullMarked;
