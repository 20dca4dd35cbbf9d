package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/tutorial/correcting-a-level.md, and holds what they print against the page. */
@SlowTest
class IncidentsPageTest {
    private static final Pattern BLOCK = Pattern.compile("```console\n(.*?)```", Pattern.DOTALL);
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");

    @TempDir
    Path scratch;

    @Test
    void thePageShowsWhatItsCommandsPrint() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        List<List<String>> steps = BLOCK.matcher(Places.read(Places.HOME.resolve("docs/tutorial/correcting-a-level.md")))
                .results()
                .flatMap(block -> Pattern.compile("(?m)^\\$ ./levelwire ")
                        .splitAsStream(block.group(1).replace("/tmp/incident", scratch.toString()))
                        .skip(1))
                .map(step -> step.lines().toList())
                .toList();
        assertThat(steps).hasSizeGreaterThan(12);

        try (Child appliance = fixture.child(words(steps.get(0).get(0).replace(" &", "")))) {
            appliance.awaitErr("Ready");
            for (List<String> step : steps.subList(1, steps.size())) {
                Outcome outcome = step.get(0).matches("(feed|ctl) .*")
                        ? fixture.command(words(step.get(0)))
                        : Outcome.of(words(step.get(0)));

                assertThat(outcome.code()).as(outcome.err()).isZero();
                assertThat((outcome.out() + outcome.err()).lines())
                        .as(step.get(0))
                        .containsExactlyElementsOf(step.subList(1, step.size()));
            }
            assertThat(fixture.command("ctl", "correct", scratch.resolve("birch.fix"), "--reason", "again")
                            .refusal())
                    .contains("restate again");
        }
    }

    private static Object[] words(String command) {
        return WORD.matcher(command)
                .results()
                .map(word -> word.group(1) != null ? word.group(1) : word.group(2))
                .map(word -> word.startsWith("examples/") ? Places.HOME.resolve(word) : word)
                .toArray();
    }
}
