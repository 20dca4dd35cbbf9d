package io.levelwire.engine.definition;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.IndexTermsDecoder;
import io.levelwire.codecs.sbe.IndexTermsEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.calendar.HoursRule;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What every index has, whatever its type.
 *
 * @param name for display; may be empty
 * @param baseLevel null only where a type has another way to start, as an equity index has with a given divisor
 */
public record IndexTerms(
        String id,
        String name,
        String currency,
        TradingHours hours,
        Cadence cadence,
        LocalDate baseDate,
        @Nullable BigDecimal baseLevel,
        LevelPrecision precision) {
    public IndexTerms {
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
                                new LevelPrecision(in.decimals(), in.rounding())));
    }

    /** Returns the terms as a message to nest in a definition. */
    public byte[] toBytes() {
        byte[] bytes = new byte[MessageHeaderEncoder.ENCODED_LENGTH + IndexTermsEncoder.BLOCK_LENGTH];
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
        return bytes;
    }

    public IndexTerms withHours(TradingHours other) {
        return new IndexTerms(id, name, currency, other, cadence, baseDate, baseLevel, precision);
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
