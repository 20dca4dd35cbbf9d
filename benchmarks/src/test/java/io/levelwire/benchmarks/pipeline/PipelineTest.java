package io.levelwire.benchmarks.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Input;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.sequencer.Replay;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rigs do the work that they are timed on. No time is asserted. */
@Tag("slow")
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class PipelineTest {
    private static final Workload WIDE = Workload.wide();
    private static final Workload ONE_INDEX = new Workload(WIDE.closesCents(), List.of(), WIDE.lap()).withIndexOfAll();

    @Test
    void theApplianceAnswersEveryTickAndItsJournalReplays() {
        try (PipelineFixture fixture = new PipelineFixture(false)) {
            List<Input> setUp = WorkloadMessages.setUp(ONE_INDEX, index -> true);
            try (LiveAppliance live = new LiveAppliance(fixture.journal, fixture.profile, setUp);
                    LoadGenerator generator = new LoadGenerator(live, fixture.profile.channels(), ONE_INDEX)) {
                assertThat(generator.pace(10_000, 2_000).getTotalCount()).isEqualTo(2_000);
            }
            int ticks = 0;
            try (Replay replay = Replay.openEarliest(fixture.journal)) {
                for (; replay.next(); replay.apply()) {
                    ticks += replay.input().kind() == EntryKind.MARKET ? 1 : 0;
                }
            }
            assertThat(ticks).isEqualTo(2_000);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theEchoAnswersEveryTick(boolean inline) {
        try (PipelineFixture fixture = new PipelineFixture(false);
                EchoFloor echo = new EchoFloor(fixture.journal, fixture.profile, 10, inline);
                LoadGenerator generator = new LoadGenerator(echo, fixture.profile.channels(), WIDE)) {
            assertThat(generator.pace(10_000, 2_000).getTotalCount()).isEqualTo(2_000);
        }
    }

    @ParameterizedTest
    @CsvSource({"FEED, true", "WALL, true", "WALL, false"})
    void eachTickIsMatchedToItsLevelWhichIsTheBareLoops(TimeSource time, boolean inline) {
        try (PipelineFixture fixture = new PipelineFixture(false);
                LiveAppliance live = new LiveAppliance(
                        fixture.journal,
                        fixture.profile,
                        WorkloadMessages.setUp(ONE_INDEX, time, index -> true),
                        inline);
                LoadGenerator generator = new LoadGenerator(live, fixture.profile.channels(), ONE_INDEX)) {
            assertThat(generator.pace(10_000, 2_000).getTotalCount()).isEqualTo(2_000);
            generator.checkLevels();
        }
    }

    @Test
    void levelsOfOtherIndicesFailTheCheck() {
        try (PipelineFixture fixture = new PipelineFixture(false);
                LiveAppliance live = new LiveAppliance(
                        fixture.journal, fixture.profile, WorkloadMessages.setUp(ONE_INDEX, index -> true), true);
                LoadGenerator generator = new LoadGenerator(live, fixture.profile.channels(), WIDE)) {
            assertThatThrownBy(generator::checkLevels)
                    .hasMessageContaining("the levels differ: after 5000 ticks INDEX0 is ")
                    .hasMessageNotContaining("NaN");
        }
    }

    @Test
    void aMarketClosesAndOpensAgainWhileTheProbeIsHeard() {
        CloseSilence.Result result = CloseSilence.measure(200, TimeSource.WALL);
        assertThat(List.of(
                        result.calmNs(),
                        result.acrossCloseNs(),
                        result.acrossDayStartNs(),
                        result.heartbeatGapNs(),
                        result.closeTakesNs(),
                        result.dayStartTakesNs()))
                .allMatch(ns -> ns > 0);
    }

    @Test
    void aStageThatDoesNotAnswerHasNoLatency() {
        try (PipelineFixture fixture = new PipelineFixture(false);
                EchoFloor echo = new EchoFloor(fixture.journal, fixture.profile, 0, false);
                LoadGenerator generator = new LoadGenerator(echo, fixture.profile.channels(), WIDE)) {
            assertThatThrownBy(() -> generator.pace(10_000, 100)).hasMessageContaining("only 0 of 100");
        }
    }
}
