package io.levelwire.engine.calendar;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.TimeZoneDecoder;
import io.levelwire.codecs.sbe.TimeZoneEncoder;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.agrona.MutableDirectBuffer;

/**
 * A time zone as a table of offsets. The table is an input, so a journal replays the same on a JDK whose time zone
 * database has changed.
 */
public record ZoneOffsets(String name, int firstOffsetSeconds, List<Change> changes) implements Input {
    private static final int MAX_OFFSET_SECONDS = 18 * 3600;

    /** From this instant on, local time is UTC plus this offset. */
    public record Change(long epochSecond, int offsetSeconds) {}

    public ZoneOffsets {
        InputFields.name("the time zone", name);
        changes = List.copyOf(changes);
        requireOffset(firstOffsetSeconds);
        long previous = Long.MIN_VALUE;
        for (Change change : changes) {
            requireOffset(change.offsetSeconds());
            require(change.epochSecond() > previous, "the time zone's changes are out of order");
            previous = change.epochSecond();
        }
    }

    /** Tabulates a zone of this JDK for all of the engine's years. */
    public static ZoneOffsets of(ZoneId zone) {
        ZoneRules rules = zone.getRules();
        List<Change> changes = new ArrayList<>();
        for (ZoneOffsetTransition next = rules.nextTransition(Instant.EPOCH);
                next != null && next.getDateTimeBefore().getYear() <= InputFields.LAST_DATE.getYear();
                next = rules.nextTransition(next.getInstant())) {
            changes.add(new Change(next.toEpochSecond(), next.getOffsetAfter().getTotalSeconds()));
        }
        return new ZoneOffsets(zone.getId(), rules.getOffset(Instant.EPOCH).getTotalSeconds(), changes);
    }

    /** Returns this zone up to a horizon, and a newer version of it after. */
    public ZoneOffsets amendedBy(ZoneOffsets newer, LocalDate horizon) {
        long second = horizon.toEpochDay() * TradingHours.SECONDS_PER_DAY;
        Stream<Change> past = changes.stream().filter(change -> change.epochSecond() <= second);
        Stream<Change> future = newer.changes.stream().filter(change -> change.epochSecond() > second);
        return new ZoneOffsets(
                name, firstOffsetSeconds, Stream.concat(past, future).toList());
    }

    /** Returns the instant of a local time. One that a clock change skips or repeats takes the offset before it. */
    public long timeNs(LocalDate date, int secondOfDay) {
        long local = date.toEpochDay() * TradingHours.SECONDS_PER_DAY + secondOfDay;
        int offset = firstOffsetSeconds;
        for (Change change : changes) {
            if (local - Math.max(offset, change.offsetSeconds()) < change.epochSecond()) {
                break;
            }
            offset = change.offsetSeconds();
        }
        return TimeUnit.SECONDS.toNanos(local - offset);
    }

    private static void requireOffset(int seconds) {
        require(
                seconds >= -MAX_OFFSET_SECONDS && seconds <= MAX_OFFSET_SECONDS,
                "a time zone offset is beyond 18 hours");
    }

    public static ZoneOffsets decode(InputMessage message) {
        return message.read(new TimeZoneDecoder(), in -> {
            List<Change> changes = new ArrayList<>();
            in.changes().forEach(entry -> changes.add(new Change(entry.epochSecond(), entry.offsetSeconds())));
            return new ZoneOffsets(in.name(), in.firstOffsetSeconds(), changes);
        });
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        TimeZoneEncoder out = new TimeZoneEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        TimeZoneEncoder.ChangesEncoder entries =
                out.name(name).firstOffsetSeconds(firstOffsetSeconds).changesCount(changes.size());
        changes.forEach(
                change -> entries.next().epochSecond(change.epochSecond()).offsetSeconds(change.offsetSeconds()));
        return out.limit();
    }
}
