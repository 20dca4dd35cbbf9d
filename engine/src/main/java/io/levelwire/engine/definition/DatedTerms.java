package io.levelwire.engine.definition;

import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.IndexTermsDecoder;
import io.levelwire.codecs.sbe.IndexTermsEncoder;
import io.levelwire.engine.calendar.HoursRule;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.input.InputFields;
import java.time.LocalDate;

/** The terms that can change in an index's life, as they are from a date until the next change. */
public record DatedTerms(LocalDate from, String name, TradingHours hours, Cadence cadence) {
    public DatedTerms {
        InputFields.date(from);
        name = InputFields.text("the name", name, IndexTermsEncoder.nameLength())
                .intern();
    }

    /** Tells whether another has the same values, whatever its date. */
    public boolean hasValuesOf(DatedTerms other) {
        return name.equals(other.name) && hours.equals(other.hours) && cadence.equals(other.cadence);
    }

    static DatedTerms decode(IndexTermsDecoder.ChangesDecoder in, String calendar, String timeZone) {
        HoursRule rule = in.followsShortDays() == Bool.NULL_VAL
                ? null
                : new HoursRule(
                        InputFields.flag(in.followsShortDays()), in.halfDayExtensionSeconds(),
                        InputFields.flag(in.followsRegularOpen()), InputFields.flag(in.followsRegularClose()));
        return new DatedTerms(
                InputFields.date(in.firstDate()),
                in.name(),
                new TradingHours(calendar, timeZone, in.openSecond(), in.closeSecond(), in.cutOffSeconds(), rule),
                new Cadence(
                        in.intervalNs(), InputFields.flag(in.publishChanges()), in.maxAgeNs(), in.bandMillionths()));
    }

    void encode(IndexTermsEncoder.ChangesEncoder out) {
        HoursRule rule = hours.rule();
        out.firstDate(InputFields.epochDay(from))
                .name(name)
                .openSecond(hours.openSecond())
                .closeSecond(hours.closeSecond())
                .cutOffSeconds(hours.cutOffSeconds())
                .followsShortDays(rule == null ? Bool.NULL_VAL : InputFields.flag(rule.shortDays()))
                .halfDayExtensionSeconds(rule == null ? 0 : rule.halfDayExtensionSeconds())
                .followsRegularOpen(InputFields.flag(rule != null && rule.regularOpen()))
                .followsRegularClose(InputFields.flag(rule != null && rule.regularClose()))
                .intervalNs(cadence.intervalNs())
                .publishChanges(InputFields.flag(cadence.onChange()))
                .maxAgeNs(cadence.maxAgeNs())
                .bandMillionths(cadence.bandMillionths());
    }
}
