package io.levelwire.engine.definition;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.IndexTermsDecoder;
import io.levelwire.codecs.sbe.IndexTermsEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.calendar.HoursRule;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What every index has, whatever its type.
 *
 * @param name for display; may be empty
 * @param baseLevel null only where a type has another way to start, as an equity index has with a given divisor
 * @param changes what replaces the name, hours and cadence from a date, earliest first
 */
public record IndexTerms(
        String id,
        String name,
        String currency,
        TradingHours hours,
        Cadence cadence,
        LocalDate baseDate,
        @Nullable BigDecimal baseLevel,
        LevelPrecision precision,
        List<DatedTerms> changes) {
    /** As many as fit a definition's message with room to spare. */
    private static final int MAX_CHANGES = 200;

    /** Creates terms that never change. */
    public IndexTerms(
            String id,
            String name,
            String currency,
            TradingHours hours,
            Cadence cadence,
            LocalDate baseDate,
            @Nullable BigDecimal baseLevel,
            LevelPrecision precision) {
        this(id, name, currency, hours, cadence, baseDate, baseLevel, precision, List.of());
    }

    public IndexTerms {
        changes = List.copyOf(changes);
        require(changes.size() <= MAX_CHANGES, "a definition can change on no more than " + MAX_CHANGES + " dates");
        for (int i = 1; i < changes.size(); i++) {
            require(
                    changes.get(i).from().isAfter(changes.get(i - 1).from()),
                    "the changes are not in the order of their dates");
        }
        hours = hours.withChanges(changes.stream()
                .map(change -> new TradingHours.Change(change.from(), change.hours()))
                .toList());

        InputFields.name("the id", id);
        InputFields.text("the name", name, IndexTermsEncoder.nameLength());
        currency = InputFields.currency(currency);
        InputFields.date(baseDate);
        if (baseLevel != null) {
            require(InputFields.number(baseLevel).signum() > 0, "base_level must be above zero");
            require(precision.fits(baseLevel), "base_level has too many digits at these decimals");
        }
    }

    /** Returns the base level of a type that cannot do without one. */
    public BigDecimal requiredBaseLevel() {
        if (baseLevel == null) {
            throw new RefusalException(RefusalReason.INCONSISTENT, "base_level is missing");
        }
        return baseLevel;
    }

    /** Reads the terms nested in a definition, given its decoder's {@code wrapTerms}. */
    public static IndexTerms decode(InputMessage definition, Consumer<DirectBuffer> wrapTerms) {
        DirectBuffer nested = new UnsafeBuffer();
        try {
            wrapTerms.accept(nested);
        } catch (IllegalArgumentException e) {
            // Agrona throws this for a view that would reach past its buffer.
            throw new RefusalException(RefusalReason.MALFORMED, "the definition's terms are truncated");
        }
        return definition
                .nested(nested)
                .read(
                        new IndexTermsDecoder(),
                        in -> new IndexTerms(
                                in.id(),
                                in.name(),
                                in.currency(),
                                new TradingHours(
                                        in.calendar(),
                                        in.timeZone(),
                                        in.openSecond(),
                                        in.closeSecond(),
                                        in.cutOffSeconds(),
                                        hoursRule(in)),
                                new Cadence(
                                        in.intervalNs(),
                                        InputFields.flag(in.publishChanges()),
                                        in.maxAgeNs(),
                                        in.bandMillionths()),
                                InputFields.date(in.baseDate()),
                                InputFields.optionalNumber(in.baseLevel()),
                                new LevelPrecision(in.decimals(), in.rounding()),
                                changes(in)));
    }

    /** Returns the terms as a message to nest in a definition. */
    public byte[] toBytes() {
        byte[] bytes = new byte
                [MessageHeaderEncoder.ENCODED_LENGTH
                        + IndexTermsEncoder.BLOCK_LENGTH
                        + IndexTermsEncoder.ChangesEncoder.sbeHeaderSize()
                        + changes.size() * IndexTermsEncoder.ChangesEncoder.sbeBlockLength()];
        IndexTermsEncoder out = new IndexTermsEncoder()
                .wrapAndApplyHeader(new UnsafeBuffer(bytes), 0, new MessageHeaderEncoder())
                .id(id)
                .name(name)
                .currency(currency)
                .calendar(hours.calendar())
                .timeZone(hours.timeZone())
                .openSecond(hours.openSecond())
                .closeSecond(hours.closeSecond())
                .cutOffSeconds(hours.cutOffSeconds())
                .bandMillionths(cadence.bandMillionths())
                .intervalNs(cadence.intervalNs())
                .publishChanges(InputFields.flag(cadence.onChange()))
                .maxAgeNs(cadence.maxAgeNs())
                .baseDate(InputFields.epochDay(baseDate))
                .decimals((short) precision.decimals())
                .rounding(precision.rounding());
        Decimals.put(out.baseLevel(), baseLevel);
        HoursRule rule = hours.rule();
        out.followsShortDays(rule == null ? Bool.NULL_VAL : InputFields.flag(rule.shortDays()))
                .halfDayExtensionSeconds(rule == null ? 0 : rule.halfDayExtensionSeconds())
                .followsRegularOpen(InputFields.flag(rule != null && rule.regularOpen()))
                .followsRegularClose(InputFields.flag(rule != null && rule.regularClose()));
        IndexTermsEncoder.ChangesEncoder entries = out.changesCount(changes.size());
        changes.forEach(change -> change.encode(entries.next()));
        return bytes;
    }

    public IndexTerms withHours(TradingHours other) {
        return new IndexTerms(id, name, currency, other, cadence, baseDate, baseLevel, precision, changes);
    }

    /** Returns these terms with other changes, of which it keeps those that change anything. */
    public IndexTerms withChanges(List<DatedTerms> others) {
        List<DatedTerms> kept = new ArrayList<>();
        DatedTerms before = new DatedTerms(baseDate, name, hours.withChanges(List.of()), cadence);
        for (DatedTerms change : others) {
            if (!change.hasValuesOf(before)) {
                kept.add(change);
            }
            before = change;
        }
        return new IndexTerms(id, name, currency, hours, cadence, baseDate, baseLevel, precision, kept);
    }

    /** Returns the values that hold on a date, dated that day. */
    public DatedTerms valuesOn(LocalDate date) {
        DatedTerms values = new DatedTerms(date, name, hours.withChanges(List.of()), cadence);
        for (DatedTerms change : changes) {
            if (!change.from().isAfter(date)) {
                values = new DatedTerms(date, change.name(), change.hours(), change.cadence());
            }
        }
        return values;
    }

    /** Returns these terms with a date's name and cadence. The hours know their own dates. */
    public IndexTerms on(LocalDate date) {
        if (changes.isEmpty()) {
            return this;
        }
        DatedTerms values = valuesOn(date);
        return new IndexTerms(
                id, values.name(), currency, hours, values.cadence(), baseDate, baseLevel, precision, changes);
    }

    /** Tells whether it publishes every change of its level on any date. */
    public boolean everPublishesChanges() {
        return cadence.onChange()
                || changes.stream().anyMatch(change -> change.cadence().onChange());
    }

    /** Throws {@link RefusalException} if a price rule cannot work at one of its cadences. */
    public void requireSuits(PriceRule rule) {
        cadence.requireSuits(rule);
        changes.forEach(change -> change.cadence().requireSuits(rule));
    }

    private static List<DatedTerms> changes(IndexTermsDecoder in) {
        List<DatedTerms> changes = new ArrayList<>();
        in.changes().forEach(entry -> changes.add(DatedTerms.decode(entry, in.calendar(), in.timeZone())));
        return changes;
    }

    private static @Nullable HoursRule hoursRule(IndexTermsDecoder in) {
        return in.followsShortDays() == Bool.NULL_VAL
                ? null
                : new HoursRule(
                        InputFields.flag(in.followsShortDays()),
                        in.halfDayExtensionSeconds(),
                        InputFields.flag(in.followsRegularOpen()),
                        InputFields.flag(in.followsRegularClose()));
    }
}
