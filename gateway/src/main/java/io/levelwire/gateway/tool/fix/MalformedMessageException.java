package io.levelwire.gateway.tool.fix;

import com.paritytrading.philadelphia.fix44.FIX44Enumerations.SessionRejectReasonValues;

/** A client's message breaks the protocol. The text never quotes a value, which could be a password. */
final class MalformedMessageException extends Exception {
    private static final long serialVersionUID = 1L;

    /** The field at fault, or 0. */
    final int tag;

    /** A SessionRejectReason(373). */
    final int reason;

    final String text;

    MalformedMessageException(String text) {
        this(0, SessionRejectReasonValues.Other, text);
    }

    MalformedMessageException(int tag, int reason, String text) {
        super(text, null, false, false);
        this.tag = tag;
        this.reason = reason;
        this.text = text;
    }
}
