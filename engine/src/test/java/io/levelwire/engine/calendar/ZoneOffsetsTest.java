package io.levelwire.engine.calendar;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Wire;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ZoneOffsetsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "America/New_York",
                "America/Sao_Paulo",
                "Europe/Dublin",
                "Australia/Lord_Howe",
                "Pacific/Apia",
                "Asia/Kathmandu"
            })
    void localTimesAroundEveryClockChangeAreThoseOfJavaTime(ZoneId zone) {
        byte[] message = Wire.bytes(ZoneOffsets.of(zone));
        ZoneOffsets offsets = ZoneOffsets.decode(new InputMessage(new UnsafeBuffer(message), 0, message.length));
        List<LocalDateTime> times = Stream.iterate(
                        zone.getRules().nextTransition(Instant.EPOCH),
                        change -> change != null && change.getDateTimeBefore().getYear() < 2100,
                        change -> zone.getRules().nextTransition(change.getInstant()))
                .flatMap(change -> Stream.of(change.getDateTimeBefore(), change.getDateTimeAfter()))
                .flatMap(edge -> Stream.of(-86_400, -1, 0, 1, 900, 86_400).map(edge::plusSeconds))
                .toList();

        assertThat(times)
                .isNotEmpty()
                .allMatch(time ->
                        offsets.timeNs(time.toLocalDate(), time.toLocalTime().toSecondOfDay())
                                == Notation.timeNs(time.atZone(zone).toInstant()));
    }
}
