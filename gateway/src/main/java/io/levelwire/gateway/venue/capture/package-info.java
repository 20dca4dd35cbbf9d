/** Reads pcap, pcapng and venues' own files as packets. Start at {@link io.levelwire.gateway.venue.capture.CaptureFile}. */
@NullMarked
package io.levelwire.gateway.venue.capture;

import org.jspecify.annotations.NullMarked;
