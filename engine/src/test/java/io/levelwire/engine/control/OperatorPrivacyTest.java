package io.levelwire.engine.control;

import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.version.EngineVersion;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class OperatorPrivacyTest {
    @Test
    void noOutputOfAnyCommandHoldsItsSenderOrReason() {
        Rig rig = everyCommand(EngineVersion.LATEST);
        assertThat(Notices.alarms(rig)).contains("HOLD X", "HOLD_ENDED X");
        assertThat(rig.published().refusals()).isNotEmpty();
        assertThat(outputs(rig)).doesNotContain("annabel", "a rumour");
    }

    @Test
    void theFirstRulesStillNameThem() {
        assertThat(outputs(everyCommand(EngineVersion.FIRST))).contains("by annabel: a rumour");
    }

    private static Rig everyCommand(EngineVersion version) {
        Rig rig = new Rig(new Start(1, TimeSource.FEED).under(version))
                .send(basket("A=10 B=20"), equity("X"))
                .closes("2024-01-02", "A=50 B=25")
                .until("2024-01-03T09:00");
        for (String subject : List.of("A", "WEEKDAYS", "X", "")) {
            for (CommandKind kind : CommandKind.values()) {
                if (kind != CommandKind.NULL_VAL && kind != CommandKind.SBE_UNKNOWN) {
                    rig.send(new OperatorCommand(
                            1,
                            kind,
                            "annabel",
                            "a rumour",
                            subject,
                            LocalDate.of(2024, 1, 9),
                            0,
                            false,
                            false,
                            List.of()));
                }
            }
        }
        return rig;
    }

    private static String outputs(Rig rig) {
        return rig.published().messages().stream()
                .map(bytes -> new String(bytes, ISO_8859_1))
                .collect(Collectors.joining());
    }
}
