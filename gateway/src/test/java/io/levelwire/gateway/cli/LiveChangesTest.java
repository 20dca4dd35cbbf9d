package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.OperatedFolder;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An operator who launches, amends and corrects indices of each type, and must end with the closes of {@code calc}. */
@SlowTest
class LiveChangesTest {
    @TempDir
    Path scratch;

    private ApplianceFixture fixture;
    private OperatedFolder folder;
    private Appliance appliance;

    @BeforeEach
    void start() throws IOException {
        fixture = ApplianceFixture.in(scratch, "");
        folder = new OperatedFolder(scratch, command -> fixture.command(command.toArray()));
        appliance = Appliance.start(
                new Startup(
                        folder.directory(),
                        fixture.journal(),
                        TimeLimits.of(TimeSource.FEED),
                        new ProblemReport(line -> {}),
                        line -> {}),
                fixture.profile());
        folder.feedDay();
        folder.feedDay();
    }

    @AfterEach
    void stop() {
        appliance.close();
    }

    @Test
    void whatALaunchedPastHasUsedIsCorrected() {
        folder.feedTrades();
        folder.addLaunches();
        assertThat(folder.load().lines().get(0)).contains("indices: 8");
        Path journal = fixture.journal();
        folder.correct(journal, "NEW", "--closes", folder.mend("closes.csv", "2025-05-28,C,", "90"));
        folder.feedCloses();
        assertThat(Outcome.of("explain", journal, "NEW", "--from", "2025-06-05", "--to", "2025-06-06")
                        .lines())
                .anyMatch(line -> line.startsWith("C,"));
        assertThat(Outcome.of("explain", journal, "NEW", "--at", "2025-06-04").refusal())
                .contains("launched with its past through 2025-06-05");
        Outcome.of("snapshot", journal).lines();

        folder.correct(journal, "GROSS", "--actions", folder.mend("actions.csv", "2025-06-05,A,", "dividend,5"));
        folder.correct(journal, "FUTTR", "--closes", folder.mend("closes.csv", "2025-06-02,ESM2025,", "95"));
        folder.correct(journal, "HEDGE", "--closes", folder.mend("closes.csv", "2025-06-05,USD/EUR,", "0.95"));
        folder.feedTrades();
        // D has been in no basket, so its closes are not in the launch.
        folder.replace("compositions.csv", "2025-06-04,NEW,B,500", "2025-06-04,NEW,D,500");
        folder.correct(journal, "TOKYO", "--compositions", folder.directory().resolve("compositions.csv"));
        folder.correct(journal, "TWAP", "--ticks", folder.mend("ticks.csv", "2025-06-02T14:00:00Z,ESM2025,", "90"));
        folder.feedCloses();
        assertThat(folder.load().lines()).containsExactly("nothing is new");
        folder.feedDay();

        folder.assertAsCalc(journal, "2025-06-06");
        assertThat(fixture.replay()).contains("byte for byte.");
    }

    @Test
    void aCorrectedFixingIsCarriedIntoTheDayInProgress() {
        folder.feedTrades();
        folder.correct(fixture.journal(), "RUN", "--closes", folder.mend("closes.csv", "2025-06-05,USD/EUR,", "0.5"));
        folder.feedCloses();

        String calculated = Outcome.of("calc", folder.directory(), "--intraday").lines().stream()
                .filter(row -> row.startsWith("2025-06-06T15:00:00"))
                .findFirst()
                .orElseThrow()
                .split(",", -1)[2];
        assertThat(Outcome.of("dump", fixture.journal(), "--kind", "levels").lines())
                .filteredOn(line -> line.contains("2025-06-06T15:00:00"))
                .singleElement()
                .asString()
                .contains("level=" + calculated);
    }

    @Test
    void aLaunchFromAFolderThatLacksACorrectionIsRefused() {
        String unmended = folder.read("closes.csv");
        folder.correct(fixture.journal(), "RUN", "--closes", folder.mend("closes.csv", "2025-06-03,A,", "90"));
        String mended = folder.read("closes.csv");
        folder.append("indices.toml", OperatedFolder.index("RISK", "risk-control", "underlying = 'RUN'\ntarget = 0.1"));

        folder.write("closes.csv", unmended);
        assertThat(folder.load().refusal()).contains("the close of A on 2025-06-03", "mend the folder");
        folder.write("closes.csv", mended);
        folder.load().lines();
        folder.feedDay();
        folder.assertAsCalc(fixture.journal(), "2025-06-06");
    }

    @Test
    void anIndexWhoseBaseDateIsToComeLooksBackAsInCalc() {
        folder.append(
                "indices.toml",
                (OperatedFolder.index("RISK", "risk-control", "underlying = 'RUN'\ntarget = 0.1")
                                + OperatedFolder.index(
                                        "MORE", "dynamic-participation", "underlying = 'RUN'\nwindow = 4"))
                        .replace("06-02", "06-09"));
        assertThat(folder.load().lines().get(0)).contains("indices: 2");
        IntStream.range(0, 3).forEach(day -> folder.feedDay());
        folder.assertAsCalc(fixture.journal(), "2025-06-06");

        folder.correct(fixture.journal(), "RISK", "--closes", folder.mend("closes.csv", "2025-06-03,A,", "90"));
        folder.feedDay();
        folder.assertAsCalc(fixture.journal(), "2025-06-06");
    }

    @Test
    void explainShowsWhatACycleSawAtAnIntervalThatWasAmendedAfterTheSnapshot() {
        Outcome.of("snapshot", fixture.journal()).lines();
        folder.replace("indices.toml", "'1h'", "{ before = '1h', 2025-06-09 = '2m' }");
        folder.load().lines();
        folder.feedDay();
        folder.feedDay();

        List<String> before = explain();
        Outcome.of("snapshot", fixture.journal()).lines();
        assertThat(before).isEqualTo(explain());
    }

    /** There are trades at this very time, which the cycle has not seen. */
    private List<String> explain() {
        return Outcome.of("explain", fixture.journal(), "RUN", "--at", "2025-06-09T14:02:00")
                .lines();
    }

    @Test
    void aTwapIsLaunchedAfterTradingWithoutTheDaysSettlements() {
        folder.feedTrades();
        folder.append(
                "indices.toml",
                OperatedFolder.index(
                        "TWAP",
                        "futures",
                        "root = 'ES'\nmonths = 'HMUZ'\nroll_after = [5]\ntwap_from = 13:59:00\ntwap_to = 14:01:00\nclose = 14:01:00"));
        folder.load().lines();
        folder.feedCloses();
        folder.assertAsCalc(fixture.journal(), "2025-06-06");
    }
}
