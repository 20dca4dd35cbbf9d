package io.levelwire.engine.feed;

import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.EndOfDay;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.time.Duration;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimestampGuardTest {
    private final Rig rig = opened(new Start(
            1,
            TimeSource.FEED,
            Duration.ofDays(7).toNanos(),
            Duration.ofMinutes(1).toNanos()));

    @ParameterizedTest
    @ValueSource(strings = {"2024-01-03T17:00", "2030-01-03T10:00", "2024-01-03T08:58"})
    void aWildOrOldTickIsRefused(String time) {
        byte[] before = Notices.state(rig);
        rig.at(time).trade("A", "60");

        assertThat(rig.engine().refusalCount()).isOne();
        assertThat(rig.engine().timeNs()).isEqualTo(Notation.timeNs("2024-01-03T09:00"));
        assertThat(Notices.state(rig)).isEqualTo(before);
    }

    @Test
    void aClockOrAnEndOfDayMovesTimeOnlyWithinTheLimit() {
        rig.market(Wire.clock(Notation.timeNs("2024-02-01T00:00"), false))
                .market(Wire.bytes(new EndOfDay(LocalDate.of(2024, 2, 1))));
        assertThat(rig.engine().refusalCount()).isEqualTo(2);
        rig.market(Wire.bytes(new EndOfDay(null)));

        assertThat(rig.engine().timeNs()).isEqualTo(Notation.timeNs("2024-01-04T00:00"));
    }

    @Test
    void anEndOfDayThatIsSentAgainDoesNotEndTheNextDay() {
        byte[] end = Wire.bytes(new EndOfDay(null));

        rig.market(end).restart().market(end);
        assertThat(rig.engine().timeNs()).isEqualTo(Notation.timeNs("2024-01-04T00:00"));
        rig.until("2024-01-04T09:00").market(end);
        assertThat(rig.engine().timeNs()).isEqualTo(Notation.timeNs("2024-01-05T00:00"));
    }

    @Test
    void downtimeInWallTimeLeavesNoLateCycles() {
        Rig wall = opened(new Start(1, TimeSource.WALL)).until("2024-01-03T10:00");
        wall.control(Wire.clock(Notation.timeNs("2024-01-03T13:30"), true)).until("2024-01-03T14:00");

        assertThat(wall.published().briefLevels("X"))
                .extracting(brief -> brief.substring(0, 5))
                .containsExactly("10:00", "14:00");
    }

    private static Rig opened(Start start) {
        return new Rig(start)
                .send(basket("A=10 B=20"), equity("X"), Notation.closes("2024-01-02", "A=50 B=25"))
                .until("2024-01-03T09:00");
    }
}
