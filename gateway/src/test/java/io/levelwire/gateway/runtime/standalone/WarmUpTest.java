package io.levelwire.gateway.runtime.standalone;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.Profile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@SlowTest
class WarmUpTest {
    @TempDir
    Path journal;

    @ParameterizedTest
    @EnumSource(names = {"WALL", "FEED"})
    void movesLevelsWithoutARefusalAndLeavesNothingBehind(TimeSource time) throws IOException {
        Files.writeString(Files.createDirectory(journal.resolve(".warm-up")).resolve("indices.toml"), "left by a kill");
        List<String> log = new ArrayList<>();

        WarmUp.run(journal, time, Profile.read(Profile.DEFAULT, new ProblemReport(log::add)), log::add);

        assertThat(log).isEmpty();
        assertThat(journal).isEmptyDirectory();
    }
}
