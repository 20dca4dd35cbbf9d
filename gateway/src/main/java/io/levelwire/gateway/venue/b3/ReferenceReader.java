package io.levelwire.gateway.venue.b3;

import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.InstrumentTerms;
import io.levelwire.gateway.venue.VenueContext;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.agrona.collections.Int2ObjectHashMap;

/**
 * Reads what any of a channel's streams may carry: definitions, trading states and closes. A repeated message, which is one
 * from outside the incremental sequence, counts only if it is later than what is known.
 */
final class ReferenceReader {
    private static final int MAX_GROUPS = 4096;

    private static final int DEFINITION_GROUP = 13;
    private static final int DEFINITION_PRICE_TYPE = 215;
    private static final int STATUS = 10;
    private static final int STATUS_EVENT = 11;
    private static final int HALT_STATE = 11;
    private static final int PRICE = 12;
    private static final int CLOSING_FLAG = 9;
    private static final int CLOSING_DATE = 22;
    private static final int CLOSING_EIGHT_DECIMALS_SINCE = 6;
    private static final int SETTLEMENT_DATE = 10;
    private static final int SETTLEMENT_FLAG = 28;
    private static final int SETTLEMENT_UNIT = 29;
    private static final int SETTLEMENT_TYPE = 30;

    private static final int PAUSE = 2;
    private static final int OPEN = 17;
    private static final int FORBIDDEN = 18;
    private static final int FINAL_CLOSING_CALL = 101;
    private static final int LEAVES_GROUP = 101;
    private static final int REJOINS_GROUP = 102;
    private static final int SESSION_ENTRY = 1;
    private static final int PREVIOUS_DAY_ENTRY = 4;
    private static final int FINAL = 1;
    private static final long SAO_PAULO_OFFSET_NS = TimeUnit.HOURS.toNanos(-3);

    private static final class GroupPhase {
        boolean isPaused;
        long timeNs;
    }

    private final VenueContext context;
    private final ChannelBooks books;
    private final DefinitionSymbol symbol = new DefinitionSymbol();
    private final Int2ObjectHashMap<GroupPhase> phases = new Int2ObjectHashMap<>();

    ReferenceReader(VenueContext context, ChannelBooks books) {
        this.context = context;
        this.books = books;
    }

    void readRepeated(UmdfMessage message, long sentNs) {
        long nowNs = books.timeOr(message.timeNs() == 0 ? sentNs : message.timeNs());
        switch (message.template()) {
            case DEFINITION, OLD_DEFINITION -> define(message);
            case GROUP_PHASE -> readPhase(message, Math.max(nowNs, message.timeNs()), true);
            case SECURITY_STATUS, INSTRUMENT_STATUS, CLOSING_PRICE, SETTLEMENT_PRICE -> {
                B3Instrument instrument = books.find(message.securityId());
                if (instrument != null) {
                    readState(message, instrument, Math.max(nowNs, message.timeNs()), true);
                }
            }
            default -> {}
        }
    }

    void define(UmdfMessage message) {
        long id = message.securityId();
        InstrumentNames names = context.names();
        boolean wasNamed = names.find(id) != null;
        if (!symbol.read(message) || !names.maySelect(id, symbol.full, symbol.own)) {
            return;
        }
        B3Instrument instrument = books.find(id);
        if (instrument == null || !instrument.definedAs.contentEquals(symbol.full)) {
            String full = symbol.full.toString();
            instrument = books.rename(id, names.define(id, full, symbol.own.toString(), null), wasNamed);
            if (instrument == null) {
                return;
            }
            instrument.definedAs = full;
        }
        instrument.priceType = message.uint8(DEFINITION_PRICE_TYPE);
        int group = message.group(DEFINITION_GROUP);
        if (instrument.group != group) {
            instrument.group = group;
            names.setTerms(id, new InstrumentTerms(group, 0, 0));
            instrument.hasJoinedGroup = false;
        }
        if (!instrument.hasJoinedGroup) {
            joinGroup(instrument);
        }
    }

    /** Gives an instrument the phase that its group had before the channel knew of the instrument. */
    void joinGroup(B3Instrument instrument) {
        instrument.hasJoinedGroup = true;
        GroupPhase phase = phases.get(instrument.group);
        if (phase != null && !instrument.hasOwnStatus && phase.timeNs >= instrument.statusNs) {
            instrument.isPaused = phase.isPaused;
            publishHalt(instrument, Math.max(books.timeNs(), phase.timeNs));
        }
    }

    void readPhase(UmdfMessage message, long nowNs, boolean isRepeated) {
        int group = message.group(0);
        GroupPhase phase = phases.get(group);
        if (phase == null) {
            phase = new GroupPhase();
            if (phases.size() < MAX_GROUPS) {
                phases.put(group, phase);
            }
        } else if (isRepeated && message.timeNs() <= phase.timeNs) {
            return;
        }
        phase.timeNs = message.timeNs();
        phase.isPaused = isPaused(message, phase.isPaused);
        List<B3Instrument> instruments = books.instruments();
        for (int i = 0; i < instruments.size(); i++) {
            B3Instrument instrument = instruments.get(i);
            if (instrument.group == group && !instrument.hasOwnStatus) {
                instrument.isPaused = isPaused(message, instrument.isPaused);
                instrument.statusNs = Math.max(instrument.statusNs, phase.timeNs - 1);
                publishHalt(instrument, nowNs);
            }
        }
    }

    /** Reads an instrument's status or close, if the message is one. */
    void readState(UmdfMessage message, B3Instrument instrument, long nowNs, boolean isRepeated) {
        switch (message.template()) {
            case SECURITY_STATUS -> {
                int event = message.uint8(STATUS_EVENT);
                // A status that is kept apart from the group's holds even if it is older than the group's phase.
                if (!isRepeated
                        || message.timeNs() > (event == LEAVES_GROUP ? instrument.ownStatusNs : instrument.statusNs)) {
                    instrument.ownStatusNs = message.timeNs();
                    instrument.statusNs = Math.max(instrument.statusNs, message.timeNs());
                    instrument.hasOwnStatus =
                            event == LEAVES_GROUP || (instrument.hasOwnStatus && event != REJOINS_GROUP);
                    instrument.isPaused = isPaused(message, instrument.isPaused);
                    publishHalt(instrument, nowNs);
                }
            }
            case INSTRUMENT_STATUS -> readSuspension(message, instrument, nowNs, isRepeated);
            case CLOSING_PRICE, SETTLEMENT_PRICE -> {
                if (!isRepeated || message.timeNs() > instrument.closeNs) {
                    readClose(message, instrument, nowNs);
                }
            }
            default -> {}
        }
    }

    /** An administrative halt lies over the phase. A snapshot gives no time for its end, so that counts only if the snapshot includes the halt. */
    private void readSuspension(UmdfMessage message, B3Instrument instrument, long nowNs, boolean isRepeated) {
        long timeNs = message.timeNs();
        if (!isRepeated
                || timeNs > instrument.suspensionNs
                || (timeNs == 0 && instrument.latestSnapshotSequence >= instrument.suspensionSequence)) {
            instrument.suspensionNs = Math.max(instrument.suspensionNs, timeNs);
            instrument.isSuspended = message.uint8(HALT_STATE) != 0;
            if (!isRepeated) {
                instrument.suspensionSequence = books.sequence();
                instrument.isPaused = isPaused(message, instrument.isPaused);
            }
            publishHalt(instrument, nowNs);
        }
    }

    private void readClose(UmdfMessage message, B3Instrument instrument, long nowNs) {
        int day;
        long price;
        if (message.template() == UmdfTemplate.CLOSING_PRICE) {
            day = message.uint16(CLOSING_DATE);
            // The previous day's is adjusted for corporate actions, which the engine does itself.
            if (message.uint8(CLOSING_FLAG) > SESSION_ENTRY || day == instrument.settledDay) {
                return;
            }
            price = message.version() < CLOSING_EIGHT_DECIMALS_SINCE
                    ? instrument.fromFourDecimals(message.int64(PRICE))
                    : instrument.fromEightDecimals(message.int64(PRICE));
        } else {
            day = message.uint16(SETTLEMENT_DATE);
            int flag = message.uint8(SETTLEMENT_FLAG);
            int unit = message.uint8(SETTLEMENT_UNIT);
            boolean isOfItsDate = flag <= SESSION_ENTRY
                    || (flag == PREVIOUS_DAY_ENTRY
                            && day < TimeUnit.NANOSECONDS.toDays(message.timeNs() + SAO_PAULO_OFFSET_NS));
            boolean isAsTraded = unit == 0 || instrument.priceType == 0 || unit == instrument.priceType;
            if (message.uint8(SETTLEMENT_TYPE) != FINAL || !isOfItsDate || !isAsTraded) {
                return;
            }
            instrument.settledDay = day;
            price = instrument.fromFourDecimals(message.int64(PRICE));
        }
        instrument.closeNs = message.timeNs();
        if (day != instrument.closeDay || price != instrument.closePrice) {
            instrument.closeDay = day;
            instrument.closePrice = price;
            context.output().close(nowNs, instrument.name, day, price);
        }
    }

    /** The close and the auction before a reopening neither start nor end a halt. */
    private static boolean isPaused(UmdfMessage message, boolean wasPaused) {
        return switch (message.uint8(STATUS)) {
            case PAUSE, FORBIDDEN -> true;
            case OPEN, FINAL_CLOSING_CALL -> false;
            default -> wasPaused;
        };
    }

    private void publishHalt(B3Instrument instrument, long nowNs) {
        context.output().halt(nowNs, instrument.name, instrument.isPaused || instrument.isSuspended);
    }
}
