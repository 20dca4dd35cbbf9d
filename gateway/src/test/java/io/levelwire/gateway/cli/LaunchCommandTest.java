package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.LevelView;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.nio.file.Path;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An operator who launches an index with a past from the command line. */
class LaunchCommandTest {
    @TempDir
    Path scratch;

    @Test
    void aLoadBringsAnIndexWhoseBaseDateHasClosed() {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        try (Appliance appliance = fixture.start(new ArrayList<>())) {
            fixture.trade(110);
            Places.write(
                    scratch.resolve("indices.toml"),
                    Places.read(scratch.resolve("indices.toml"))
                            + "[[index]]\nid = 'OLD'\ntype = 'equity'\ninterval = 'tick'\nbase_date = 2025-05-30\nbase_level = 100\n");
            Places.write(
                    scratch.resolve("compositions.csv"),
                    Places.read(scratch.resolve("compositions.csv")) + "2025-05-30,OLD,A,5\n");
            Places.write(scratch.resolve("closes.csv"), "date,symbol,price\n2025-05-30,A,50\n");
            assertThat(fixture.command("ctl", "load", scratch, "--reason", "launch")
                            .refusal())
                    .contains("indices.toml", "add the closes through 2025-06-02");

            Places.write(scratch.resolve("closes.csv"), "date,symbol,price\n2025-05-30,A,50\n2025-06-02,A,100\n");
            assertThat(fixture.command("ctl", "load", scratch, "--dry-run")
                            .lines()
                            .get(0))
                    .startsWith("dry run: new");
            assertThat(fixture.command("ctl", "load", scratch, "--reason", "launch")
                            .lines()
                            .get(0))
                    .contains("indices: 1");
            assertThat(fixture.command("ctl", "load", scratch, "--reason", "again")
                            .lines())
                    .containsExactly("nothing is new");

            LevelView view = new LevelView((index, trigger) -> {});
            try (DriverConnection connection = fixture.connect()) {
                new LevelSubscriber(connection, view).join(ApplianceFixture.TIMEOUT);
            }
            assertThat(view.indices().get(1).level()).isEqualTo("220.00");
            appliance.check();
        }
        assertThat(fixture.replay()).endsWith("byte for byte.");
    }
}
