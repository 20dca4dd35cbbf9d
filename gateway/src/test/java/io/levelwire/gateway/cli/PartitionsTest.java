package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PartitionsTest {
    @TempDir
    Path scratch;

    @Test
    @SlowTest
    void togetherTheyPublishWhatOneApplianceDoes() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        Path folder = Places.rulebooks(scratch.resolve("folder"));
        List<String> alone = Outcome.of("calc", folder, "--intraday").lines();
        List<Appliance> partitions = new ArrayList<>();
        try {
            IntStream.rangeClosed(1, 3)
                    .forEach(number ->
                            partitions.add(0, start(fixture, folder, new Partition(number, 3), "journal-" + number)));
            assertThatThrownBy(() -> start(fixture, folder, new Partition(2, 3), "twice"))
                    .hasMessageContaining("another appliance is publishing");
            assertThatThrownBy(() -> start(fixture, folder, new Partition(4, 4), "other"))
                    .hasMessageContaining("another appliance is publishing");
            try (Child watch = fixture.child("watch", "--csv")) {
                watch.awaitErr("Watching 63 of 63 indices");
                fixture.command("feed", folder.resolve("ticks.csv"), "--speed", "max", "--finish")
                        .lines();
                watch.awaitUntil(() -> watch.out().lines().toList().containsAll(alone));

                assertThat(watch.out().lines().filter(row -> !row.endsWith("ended")))
                        .hasSizeGreaterThan(1000)
                        .containsExactlyInAnyOrderElementsOf(alone);
                assertThat(watch.err()).doesNotContain("gap");
            }
            assertThat(partitions).allMatch(partition -> partition.counters().inputs() > 0);
            assertThat(fixture.command("ctl", "hold", "SPXFP-2X", "--reason", "why")
                            .lines())
                    .singleElement()
                    .asString()
                    .matches("partition \\d/3: SPXFP-2X is held.*");

            Places.write(
                    folder.resolve("indices.toml"),
                    Places.read(folder.resolve("indices.toml"))
                            + "\n[[index]]\nid = \"NEW\"\nmethodology = \"sp-500-futures\"\nbase_date = 2023-12-27\nbase_level = 100\n"
                            + "[[index]]\nid = \"NEW-2X\"\ntype = \"leveraged\"\nunderlying = \"NEW\"\nfactor = 2\nbase_date = 2023-12-27\nbase_level = 100\n");
            Files.delete(folder.resolve("compositions.csv"));
            Files.delete(folder.resolve("actions.csv"));
            assertThat(fixture.command("ctl", "load", folder, "--reason", "why").lines())
                    .hasSize(3)
                    .filteredOn(line -> line.contains("indices"))
                    .singleElement()
                    .asString()
                    .contains("indices: 2");
        } finally {
            CloseHelper.closeAll(partitions);
        }
        assertThat(fixture.command("run", folder, "--journal", scratch.resolve("journal-1"), "--partition", "2/3")
                        .refusal())
                .contains("journal of partition 1/3");
    }

    @Property(tries = 200, seed = "10")
    void anIndexIsInOnePartitionAndMovesOnlyToANewOne(
            @ForAll long number, @ForAll @IntRange(min = 1, max = 40) int count) {
        assertThat(holders("I" + number, count)).hasSize(1);
        assertThat(holders("I" + number, count + 1).get(0))
                .isIn(holders("I" + number, count).get(0), count + 1);
    }

    @Test
    void similarIdsSpreadEvenly() {
        assertThat(IntStream.range(0, 8_000)
                        .boxed()
                        .collect(Collectors.groupingBy(i -> holders("INDEX-" + i, 8), Collectors.counting()))
                        .values())
                .hasSize(8)
                .allMatch(size -> size > 880 && size < 1120);
    }

    private static List<Integer> holders(String id, int count) {
        return IntStream.rangeClosed(1, count)
                .filter(number -> new Partition(number, count).holds(id))
                .boxed()
                .toList();
    }

    private Appliance start(ApplianceFixture fixture, Path folder, Partition partition, String journal) {
        return Appliance.start(
                new Startup(
                        folder,
                        scratch.resolve(journal),
                        TimeLimits.of(TimeSource.FEED),
                        partition,
                        new ProblemReport(line -> {}),
                        line -> {}),
                fixture.profile());
    }
}
