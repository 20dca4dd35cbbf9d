package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class CtlHelpTest {
    @TempDir
    Path scratch;

    @Test
    void everyOperatorsCommandHasAVerbWhoseExampleParses() {
        assertThat(CtlVerb.ALL.stream().map(CtlVerb::kind))
                .containsExactlyInAnyOrderElementsOf(Arrays.stream(CommandKind.values())
                        .filter(kind -> InputFields.isKnown(kind) && !CommandPieces.isTransport(kind))
                        .toList());
        CommandLine top = Levelwire.commandLine();
        CommandLine ctl = top.getSubcommands().get("ctl");
        for (CtlVerb verb : CtlVerb.ALL) {
            String example = "ctl " + verb.name() + " " + verb.example();
            assertThat(CtlHelp.of(ctl, verb).lines())
                    .allMatch(line -> line.length() <= 80)
                    .anyMatch(line -> line.startsWith("Usage: levelwire ctl " + verb.synopsis()))
                    .endsWith("  levelwire " + example.strip());
            top.parseArgs(example.replaceAll("\".*\"", "why").split(" +", 0));
            assertThat(ctl.<CtlCommand>getCommand().arguments).hasSameSizeAs(verb.arguments());
        }
    }

    @Test
    void aVerbsHelpHasItsOwnOptionsHoweverItIsAskedFor() {
        List<String> help = Outcome.of("ctl", "override", "--help").lines();
        assertThat(String.join("\n", help))
                .contains("PRICE", "--force", "--reason", "--aeron-dir")
                .doesNotContain("--journal");
        assertThat(Outcome.of("help", "ctl", "override").lines()).isEqualTo(help);
        assertThat(Outcome.of("ctl", "-h", "--wait", 1, "OVERRIDE", "A").lines())
                .isEqualTo(help);
        assertThat(Outcome.of("ctl", "skip", "--help").out())
                .contains("--journal")
                .doesNotContain("--force", "--wait");
    }

    @Test
    void theListIsShortAndAWrongVerbGetsTheNearest() {
        assertThat(Outcome.of("ctl", "--help").lines())
                .hasSizeLessThan(30)
                .anyMatch(line -> line.startsWith("  hold INDEX "));
        assertThat(Outcome.of("ctl", "relaese", "X").refusal()).contains("did you mean release?");
        assertThat(Outcome.of("help", "ctl", "overide").refusal()).contains("did you mean override?");
        assertThat(Outcome.of("help", "hold").refusal()).contains("did you mean ctl hold?");
    }

    @SlowTest
    @Test
    void bashCompletesVerbsAndTheKindsOfTheirArguments() throws IOException {
        Files.writeString(scratch.resolve(".completion"), CompletionScript.text());
        Files.createDirectory(scratch.resolve("my folder"));
        Files.writeString(scratch.resolve("my.fix"), "");
        assertThat(complete("ctl re")).containsExactlyInAnyOrder("release", "retire", "resume", "reset-source");
        assertThat(complete("ctl --reason hold --dry-run --wait = 5 ho")).containsExactly("hold");
        assertThat(complete("ctl load my")).containsExactly("my folder");
        assertThat(complete("ctl --as run correct my")).containsExactlyInAnyOrder("my folder", "my.fix");
        assertThat(complete("ctl closure N")).containsExactly("NYSE");
        assertThat(complete("ctl closure NYSE 2")).singleElement().asString().matches("\\d{4}-\\d\\d-\\d\\d");
        assertThat(complete("ctl hold my")).isEmpty();
        assertThat(complete("ctl override A 1 --f")).containsExactly("--force");
        assertThat(complete("ctl snapshot --f")).isEmpty();
        assertThat(complete("ctl skip 7 --journal my.")).containsExactly("my.fix");
        assertThat(complete("help ctl bu")).containsExactly("bust");
        assertThat(complete("calc --intr")).containsExactly("--intraday");
    }

    private List<String> complete(String words) throws IOException {
        String script =
                "source .completion; COMP_LINE=\"levelwire $1\"; COMP_WORDS=($COMP_LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                        + " _levelwire; printf '%s\\n' \"${COMPREPLY[@]}\"";
        Process bash = new ProcessBuilder("bash", "-c", script, "bash", words)
                .directory(scratch.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        return new String(bash.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .filter(line -> !line.isEmpty())
                .toList();
    }
}
