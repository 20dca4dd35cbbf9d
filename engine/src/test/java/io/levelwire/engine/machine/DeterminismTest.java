package io.levelwire.engine.machine;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class DeterminismTest {
    @Test
    void theSameInputsGiveTheSameBytes() {
        assertThat(run(rig -> {})).hasSizeGreaterThan(50).isEqualTo(run(rig -> {}));
    }

    /** They are not journaled, so a replay has none. They share the outputs' buffer, so stray padding would show. */
    @Test
    void heartbeatsAndRefreshesLeaveNoTraceInTheOutputs() {
        List<String> interleaved = run(rig -> {
            rig.engine().directory().heartbeat(new Published(), false);
            rig.engine().directory().repeat(0, new Published());
        });

        assertThat(interleaved).isEqualTo(run(rig -> {}));
    }

    private static List<String> run(Consumer<Rig> betweenInputs) {
        Rig rig = Rig.opened(equity(terms("X").publishChanges()), equity("Y").returns(EquityReturn.NET));
        Samples.reference().forEach(message -> betweenInputs.accept(rig.control(message)));
        Samples.marketData().forEach(message -> betweenInputs.accept(rig.market(message)));
        betweenInputs.accept(rig.trade("A", "-1"));
        betweenInputs.accept(rig.until("2024-01-04T12:00"));
        return rig.until("2024-01-05T23:00").published().messages().stream()
                .map(HexFormat.of()::formatHex)
                .toList();
    }
}
