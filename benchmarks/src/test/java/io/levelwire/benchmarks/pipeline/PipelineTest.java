package io.levelwire.benchmarks.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.engine.input.Input;
import io.levelwire.gateway.sequencer.Replay;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The rigs do the work that they are timed on. No time is asserted. */
@Tag("slow")
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class PipelineTest {
    private static final Workload WIDE = Workload.wide();
    private static final Workload ONE_INDEX = new Workload(WIDE.closesCents(), List.of(), WIDE.lap()).withIndexOfAll();

    @Test
    void theApplianceAnswersEveryTickAndItsJournalReplays() {
        try (PipelineFixture rig = new PipelineFixture(false)) {
            List<Input> setUp = WorkloadMessages.setUp(ONE_INDEX, index -> true);
            try (LiveAppliance live = new LiveAppliance(rig.journal, rig.profile, setUp);
                    LoadGenerator feeder = new LoadGenerator(live, rig.profile.channels(), ONE_INDEX)) {
                assertThat(feeder.pace(10_000, 2_000).getTotalCount()).isEqualTo(2_000);
            }
            assertThat(Replay.of(rig.journal).engine().inputCount()).isEqualTo(setUp.size() + 1 + 2_000);
        }
    }

    @Test
    void theEchoAnswersEveryTick() {
        try (PipelineFixture rig = new PipelineFixture(false);
                EchoFloor echo = new EchoFloor(rig.journal, rig.profile, 10);
                LoadGenerator feeder = new LoadGenerator(echo, rig.profile.channels(), WIDE)) {
            assertThat(feeder.pace(10_000, 2_000).getTotalCount()).isEqualTo(2_000);
        }
    }

    @Test
    void aStageThatDoesNotAnswerHasNoLatency() {
        try (PipelineFixture rig = new PipelineFixture(false);
                EchoFloor echo = new EchoFloor(rig.journal, rig.profile, 0);
                LoadGenerator feeder = new LoadGenerator(echo, rig.profile.channels(), WIDE)) {
            assertThatThrownBy(() -> feeder.pace(10_000, 100)).hasMessageContaining("only 0 of 100");
        }
    }
}
