package io.levelwire.engine.machine;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.calendar.HoursRule;
import io.levelwire.engine.definition.DatedTerms;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.equity.EquityIndex;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.equity.series.MissingClose;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.output.NameList;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The changes that a load makes to the definitions of running indices.
 *
 * <p>An index keeps its own terms for the days that have begun, and takes the load's for the rest. So a key that was edited
 * without a date becomes a change dated the next day, provided that no close depends on it.
 */
final class DefinitionAmendments {
    /** What the answer calls a change of name, hours or cadence. */
    static final String TERMS = "changes of definition";

    private static final int INDICES_NAMED = 15;

    /** A key of {@code indices.toml} that can have dates. */
    private enum DatedKey {
        NAME,
        OPEN,
        CLOSE,
        CUT_OFF,
        SHORT_DAYS,
        HALF_DAY_EXTENSION,
        REGULAR_HOURS,
        INTERVAL,
        PUBLISH_CHANGES,
        MAX_AGE,
        BAND;

        boolean differs(DatedTerms one, DatedTerms other) {
            return !of(one).equals(of(other));
        }

        /** An index of the first release has no rule for its hours, and any may be given to it. */
        boolean contradicts(DatedTerms own, DatedTerms given) {
            boolean isOfRule = this == SHORT_DAYS || this == HALF_DAY_EXTENSION || this == REGULAR_HOURS;
            return differs(own, given) && !(isOfRule && own.hours().rule() == null);
        }

        String key() {
            return name().toLowerCase(Locale.ROOT);
        }

        private Object of(DatedTerms terms) {
            HoursRule rule = Objects.requireNonNullElse(terms.hours().rule(), HoursRule.USUAL);
            return switch (this) {
                case NAME -> terms.name();
                case OPEN -> terms.hours().openSecond();
                case CLOSE -> terms.hours().closeSecond();
                case CUT_OFF -> terms.hours().cutOffSeconds();
                case SHORT_DAYS -> rule.shortDays();
                case HALF_DAY_EXTENSION -> rule.halfDayExtensionSeconds();
                case REGULAR_HOURS -> List.of(rule.regularOpen(), rule.regularClose());
                case INTERVAL -> terms.cadence().intervalNs();
                case PUBLISH_CHANGES -> terms.cadence().onChange();
                case MAX_AGE -> terms.cadence().maxAgeNs();
                case BAND -> terms.cadence().bandMillionths();
            };
        }
    }

    private final IndexRegistry indices;
    private final EngineVersion version;
    private final EngineClock clock;
    private final LoadEffects effects;
    private final List<IndexDefinition> amended = new ArrayList<>();
    private final Map<LocalDate, NameList> undated = new TreeMap<>();

    DefinitionAmendments(IndexRegistry indices, EngineVersion version, EngineClock clock, LoadEffects effects) {
        this.clock = clock;
        this.effects = effects;
        this.indices = indices;
        this.version = version;
    }

    /**
     * Notes what a definition changes in a known index, or throws {@link RefusalException}.
     *
     * @return what has changed, as the answer counts it
     */
    List<String> offer(Index known, IndexDefinition given) {
        try {
            return version.has(RuleChange.DEFINITIONS_ARE_AMENDED) ? amend(known, given) : amendRates(known, given);
        } catch (RefusalException refused) {
            throw refused.in(given.terms().id());
        }
    }

    /** Applies all that was noted, at the first call. */
    void apply() {
        if (!amended.isEmpty()) {
            indices.amend(amended);
            amended.clear();
        }
    }

    void warn(Consumer<String> warnings) {
        undated.forEach((from, ids) -> warnings.accept("the edit of " + ids + " has no date, so it holds from " + from
                + "; to have calc give the earlier days as they were, write key = { before = OLD, " + from
                + " = NEW }"));
    }

    /** The first rules let nothing change but the withholding rates of ex-dates to come. */
    private List<String> amendRates(Index known, IndexDefinition given) {
        if (known instanceof EquityIndex running
                && known.definition() instanceof EquityDefinition own
                && given instanceof EquityDefinition equity
                && equity.with(own.dividends()).equals(own)
                && equity.dividends()
                        .through(running.appliedThrough())
                        .equals(own.dividends().through(running.appliedThrough()))) {
            amended.add(given);
            return List.of("withholding rates");
        }
        throw new RefusalException(RefusalReason.INCONSISTENT, "an index with this id is already defined otherwise");
    }

    private List<String> amend(Index known, IndexDefinition given) {
        IndexDefinition own = known.definition();
        checkFixedKeys(own, given);
        if (known.dueDay() == null) {
            return List.of();
        }
        List<String> changes = new ArrayList<>();
        if (known instanceof EquityIndex running
                && own instanceof EquityDefinition before
                && given instanceof EquityDefinition after
                && !before.dividends().equals(after.dividends())) {
            if (!running.canTake(after.dividends())) {
                throw new RefusalException(
                        RefusalReason.TOO_LATE,
                        "other withholding rates would alter the past: the ex-dates through "
                                + running.appliedThrough()
                                + " have been applied. Keep the old rate, and date the new one, as in withholding = { US = { before = 0.30, "
                                + running.appliedThrough().plusDays(1)
                                + " = 0.15 } }; for a dividend that bore the wrong tax, use `restate --actions`");
            }
            changes.add("withholding rates");
        }
        IndexTerms terms = merged(known, given.terms());
        if (!terms.equals(own.terms())) {
            changes.add(TERMS);
        }
        if (!changes.isEmpty()) {
            amended.add(withTerms(given, terms));
        }
        return changes;
    }

    private void checkFixedKeys(IndexDefinition own, IndexDefinition given) {
        IndexTerms before = own.terms();
        IndexTerms after = given.terms();
        IndexDefinition taxedAlike = own instanceof EquityDefinition old && given instanceof EquityDefinition equity
                ? equity.with(equity.dividends().withRatesOf(old.dividends()))
                : given;
        boolean same = before.id().equals(after.id())
                && before.currency().equals(after.currency())
                && before.hours().calendar().equals(after.hours().calendar())
                && before.hours().timeZone().equals(after.hours().timeZone())
                && before.baseDate().equals(after.baseDate())
                && Comparator.nullsFirst(BigDecimal::compareTo).compare(before.baseLevel(), after.baseLevel()) == 0
                && before.precision().equals(after.precision())
                && Arrays.equals(withoutTerms(own), withoutTerms(taxedAlike));
        if (!same) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT,
                    "an index with this id is already defined otherwise, and the change would alter its past. Only its name, hours,"
                            + " cadence, band and withholding can change: for anything else, load it under a new id and `ctl retire` this one");
        }
    }

    /** Returns an index's own terms for the days that are settled, and the given ones from then on. */
    private IndexTerms merged(Index known, IndexTerms given) {
        IndexTerms own = known.definition().terms();
        LocalDate settled = indices.lastSettledDay(known);
        LocalDate next = settled.plusDays(1);
        if (!own.baseDate().isAfter(settled)) {
            checkPast(known.definition(), given, settled);
        }
        List<DatedTerms> changes = new ArrayList<>();
        own.changes().stream().filter(change -> change.from().isBefore(next)).forEach(changes::add);
        changes.add(given.valuesOn(next));
        given.changes().stream().filter(change -> change.from().isAfter(next)).forEach(changes::add);
        IndexTerms terms = own.withChanges(changes);
        long tooLateNs = indices.tooLateForNs(known, terms.hours());
        effects.applyBefore(tooLateNs);
        if (tooLateNs <= clock.nowNs()) {
            throw new RefusalException(
                    RefusalReason.TOO_LATE,
                    "under these hours its next day would have begun already: date the change after " + known.dueDay());
        }
        boolean isUndated = Stream.of(DatedKey.values())
                .anyMatch(key -> key.contradicts(own.valuesOn(next), given.valuesOn(next))
                        && key.contradicts(own.valuesOn(settled), given.valuesOn(settled)));
        if (isUndated && !own.baseDate().isAfter(settled)) {
            undated.computeIfAbsent(next, date -> new NameList(INDICES_NAMED)).add(own.id());
        }
        return terms;
    }

    /** Refuses a change that is dated on a settled day, and an edit of a key on which those days' closes depend. */
    private static void checkPast(IndexDefinition definition, IndexTerms given, LocalDate settled) {
        IndexTerms own = definition.terms();
        Set<DatedKey> inCloses = keysInCloses(definition);
        List<LocalDate> dates = Stream.concat(
                        Stream.of(own.baseDate()),
                        Stream.concat(own.changes().stream(), given.changes().stream())
                                .map(DatedTerms::from))
                .filter(date -> !date.isAfter(settled) && !date.isBefore(own.baseDate()))
                .toList();
        for (LocalDate date : dates) {
            for (DatedKey key : DatedKey.values()) {
                boolean isDated = key.differs(given.valuesOn(date.minusDays(1)), given.valuesOn(date));
                if ((isDated || inCloses.contains(key)) && key.contradicts(own.valuesOn(date), given.valuesOn(date))) {
                    throw new RefusalException(
                            RefusalReason.TOO_LATE,
                            "the change of " + key.key() + " would alter the past: "
                                    + (isDated
                                            ? date + " has begun"
                                            : "this index's closes can come from the day's ticks")
                                    + ". Date it " + settled.plusDays(1) + " or later, as in " + key.key()
                                    + " = { before = OLD, " + settled.plusDays(1) + " = NEW }");
                }
            }
        }
    }

    /** Returns the keys that decide which ticks count, if a close can be made of ticks. */
    private static Set<DatedKey> keysInCloses(IndexDefinition definition) {
        MissingClose missing =
                definition instanceof EquityDefinition equity ? equity.prices().missingClose() : MissingClose.CARRIED;
        if (missing == MissingClose.LAST_PRICE) {
            return EnumSet.complementOf(EnumSet.of(DatedKey.NAME, DatedKey.PUBLISH_CHANGES));
        }
        return definition.closesOnTicks()
                ? EnumSet.complementOf(
                        EnumSet.of(DatedKey.NAME, DatedKey.PUBLISH_CHANGES, DatedKey.INTERVAL, DatedKey.MAX_AGE))
                : Set.of();
    }

    private IndexDefinition withTerms(IndexDefinition definition, IndexTerms terms) {
        byte[] rest = withoutTerms(definition);
        byte[] nested = terms.toBytes();
        byte[] message = ByteBuffer.allocate(rest.length + Short.BYTES + nested.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(rest)
                .putShort((short) nested.length)
                .put(nested)
                .array();
        return IndexTypes.decode(new InputMessage(new UnsafeBuffer(message), 0, message.length), version);
    }

    /** The message of every type of definition ends in the length of its terms, and the terms. */
    private static byte[] withoutTerms(IndexDefinition definition) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        int length = definition.encode(buffer);
        return Arrays.copyOf(
                buffer.byteArray(), length - Short.BYTES - definition.terms().toBytes().length);
    }
}
