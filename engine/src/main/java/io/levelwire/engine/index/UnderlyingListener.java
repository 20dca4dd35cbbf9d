package io.levelwire.engine.index;

import io.levelwire.engine.dissemination.OfficialClose;
import java.math.BigDecimal;
import java.util.Map;

/** An index that is calculated from another one's closes. */
public interface UnderlyingListener {
    /** Tells whether it needs the value of each constituent in a close. */
    boolean needsValues();

    /**
     * Receives a close of its underlying.
     *
     * @param values by symbol, in any one unit; empty unless a dependent needs them
     */
    void onUnderlyingClose(OfficialClose close, Map<String, BigDecimal> values);

    /** Ends, because its underlying has been retired. */
    void retire();
}
