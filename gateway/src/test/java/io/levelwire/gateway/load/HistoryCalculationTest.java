package io.levelwire.gateway.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.rig.Places;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryCalculationTest {
    @ParameterizedTest
    @ValueSource(strings = {"first", "rulebooks"})
    void aRunOfClosesOnlyGivesTheSameClosesAndDivisors(String example) {
        List<String> whole = closes(example, calculation -> calculation.run(null, () -> true));

        assertThat(closes(example, HistoryCalculation::runCloses))
                .hasSizeGreaterThan(2)
                .isEqualTo(whole);
    }

    private static List<String> closes(String example, Consumer<HistoryCalculation> runner) {
        List<String> lines = new ArrayList<>();
        ProblemReport problems = new ProblemReport(lines::add);
        IndexFolder folder = IndexFolder.read(Places.example(example), problems);
        try (Timeline timeline = folder.timeline(false, problems)) {
            runner.accept(new HistoryCalculation(folder, timeline, problems, new LevelListener() {
                @Override
                public void onLevel(IndexLevel index, Trigger trigger) {}

                @Override
                public void onClose(IndexLevel index, IndexCloseDecoder close) {
                    lines.add(close.toString());
                }
            }));
        }
        return lines;
    }
}
