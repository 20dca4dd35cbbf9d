package io.levelwire.gateway.tool.fix;

import com.paritytrading.philadelphia.fix44.FIX44Enumerations.MDEntryTypeValues;
import com.paritytrading.philadelphia.fix44.FIX44Enumerations.MDUpdateActionValues;
import com.paritytrading.philadelphia.fix44.FIX44Enumerations.OpenCloseSettlFlagValues;
import com.paritytrading.philadelphia.fix44.FIX44Enumerations.QuoteConditionValues;
import com.paritytrading.philadelphia.fix44.FIX44MsgTypes;
import com.paritytrading.philadelphia.fix44.FIX44Tags;
import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Statuses;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Sends the snapshots and updates of one request, with the fields in the order of the FIX 4.4 dictionary. */
final class LevelEncoder {
    /** The entry types that there are, in the order in which they are sent. */
    static final String ENTRY_TYPES = "34785";

    static final String REMOVED = "removed";

    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("uuuuMMdd", Locale.ROOT);
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);

    private final SessionOutput output;
    private final String requestId;
    private final String types;
    private final boolean incremental;

    LevelEncoder(SessionOutput output, String requestId, String types, boolean incremental) {
        this.output = output;
        this.requestId = requestId;
        this.types = types;
        this.incremental = incremental;
    }

    void sendSnapshot(IndexState state, String warning) {
        send(false, state, warning, null);
    }

    void sendUpdate(IndexState state, String warning) {
        send(incremental, state, warning, null);
    }

    void sendClose(FeedEvent.ClosingLevel close) {
        // A full refresh replaces all that a client has, and this one must not be taken for the index's level.
        send(incremental || close.superseded(), close.state(), "", close);
    }

    private void send(boolean asIncrement, IndexState state, String warning, FeedEvent.@Nullable ClosingLevel close) {
        String present = entriesOf(asIncrement, state, close);
        if (present.isEmpty()) {
            return;
        }
        MessageWriter out = output.begin(
                        asIncrement
                                ? FIX44MsgTypes.MarketDataIncrementalRefresh
                                : FIX44MsgTypes.MarketDataSnapshotFullRefresh)
                .value(FIX44Tags.MDReqID, requestId);
        if (!asIncrement) {
            out.text(FIX44Tags.Symbol, state.symbol());
            decimal(out, FIX44Tags.NetChgPrevDay, state.change(), state.decimals());
        }
        out.number(FIX44Tags.NoMDEntries, present.length());
        for (int i = 0; i < present.length(); i++) {
            char type = present.charAt(i);
            if (asIncrement) {
                boolean corrects =
                        type == MDEntryTypeValues.ClosingPrice && close != null && close.status() == Status.CORRECTED;
                out.code(FIX44Tags.MDUpdateAction, corrects ? MDUpdateActionValues.Change : MDUpdateActionValues.New)
                        .code(FIX44Tags.MDEntryType, type)
                        .text(FIX44Tags.Symbol, state.symbol());
            } else {
                out.code(FIX44Tags.MDEntryType, type);
            }
            if (type == MDEntryTypeValues.IndexValue) {
                level(out, asIncrement, state, warning);
            } else if (type == MDEntryTypeValues.ClosingPrice && close != null) {
                close(out, close);
            } else {
                decimal(out, FIX44Tags.MDEntryPx, valueOf(type, state), state.decimals());
                if (type == MDEntryTypeValues.ClosingPrice && state.isClosed()) {
                    out.value(FIX44Tags.Text, Statuses.word(state.status()));
                } else if (type == MDEntryTypeValues.ClosingPrice) {
                    out.value(FIX44Tags.OpenCloseSettlFlag, OpenCloseSettlFlagValues.EntryFromPreviousBusinessDay);
                }
            }
        }
        output.send();
    }

    private String entriesOf(boolean asIncrement, IndexState state, FeedEvent.@Nullable ClosingLevel close) {
        if (close != null && close.superseded()) {
            return String.valueOf(MDEntryTypeValues.ClosingPrice);
        }
        StringBuilder present = new StringBuilder();
        for (int i = 0; i < ENTRY_TYPES.length(); i++) {
            char type = ENTRY_TYPES.charAt(i);
            boolean available = types.indexOf(type) >= 0 && valueOf(type, state) != IndexLevel.NONE;
            boolean sent =
                    switch (type) {
                        case MDEntryTypeValues.IndexValue -> types.indexOf(type) >= 0;
                        case MDEntryTypeValues.ClosingPrice ->
                            close != null || (available && (!asIncrement || state.isClosed()));
                        default -> available;
                    };
            if (sent) {
                present.append(type);
            }
        }
        // A snapshot needs an entry, and this one says why there is no other.
        return present.isEmpty() && !asIncrement ? String.valueOf(MDEntryTypeValues.IndexValue) : present.toString();
    }

    private static long valueOf(char type, IndexState state) {
        return switch (type) {
            case MDEntryTypeValues.OpeningPrice -> state.open();
            case MDEntryTypeValues.TradingSessionHighPrice -> state.high();
            case MDEntryTypeValues.TradingSessionLowPrice -> state.low();
            case MDEntryTypeValues.ClosingPrice -> state.isClosed() ? state.level() : previousClose(state);
            default -> state.level();
        };
    }

    private static long previousClose(IndexState state) {
        return state.level() == IndexLevel.NONE || state.change() == IndexLevel.NONE
                ? IndexLevel.NONE
                : state.level() - state.change();
    }

    private static void level(MessageWriter out, boolean asIncrement, IndexState state, String warning) {
        if (state.level() != IndexLevel.NONE) {
            decimal(out, FIX44Tags.MDEntryPx, state.level(), state.decimals());
            OffsetDateTime time = Instant.ofEpochSecond(0, state.timeNs()).atOffset(ZoneOffset.UTC);
            out.text(FIX44Tags.Currency, state.currency())
                    .value(FIX44Tags.MDEntryDate, DATE.format(time))
                    .value(FIX44Tags.MDEntryTime, TIME.format(time));
        }
        boolean warns = warning.equals(REMOVED) || (!warning.isEmpty() && !state.isClosed());
        String condition =
                state.status() == Status.LIVE && !warns ? QuoteConditionValues.Open : QuoteConditionValues.NonFirm;
        out.value(FIX44Tags.QuoteCondition, state.isClosed() ? QuoteConditionValues.Closed : condition);
        if (asIncrement) {
            decimal(out, FIX44Tags.NetChgPrevDay, state.change(), state.decimals());
        }
        out.value(
                FIX44Tags.Text,
                warns ? warning : (Statuses.word(state.status()) + " " + Flags.describe(state.flags())).strip());
    }

    private static void close(MessageWriter out, FeedEvent.ClosingLevel close) {
        decimal(out, FIX44Tags.MDEntryPx, close.level(), close.decimals());
        out.value(FIX44Tags.MDEntryDate, DATE.format(close.date()));
        if (close.status() == Status.PRELIMINARY_CLOSE) {
            out.value(FIX44Tags.OpenCloseSettlFlag, OpenCloseSettlFlagValues.ExpectedEntry);
        } else if (close.superseded()) {
            out.value(FIX44Tags.OpenCloseSettlFlag, OpenCloseSettlFlagValues.EntryFromPreviousBusinessDay);
        }
        String replaced = close.replaces() == IndexLevel.NONE
                ? ""
                : " from "
                        + BigDecimal.valueOf(close.replaces(), close.decimals()).toPlainString();
        out.value(FIX44Tags.Text, Statuses.word(close.status()) + replaced);
    }

    private static void decimal(MessageWriter out, int tag, long scaled, int decimals) {
        if (scaled != IndexLevel.NONE) {
            out.value(tag, BigDecimal.valueOf(scaled, decimals).toPlainString());
        }
    }
}
