package io.levelwire.gateway.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.levelwire.gateway.cli.Levelwire;
import io.levelwire.gateway.rig.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Gives the {@code console} blocks of a page to bash, and checks what each command prints. A command that ends in
 * {@code &} is left running. A line of {@code ...} stands for any lines, and {@code ...} within a line for any text.
 */
final class TutorialShell implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(90);
    private static final Pattern STEP =
            Pattern.compile("(?ms)^\\$ ([^\\n]*<<'EOF'\\n.*?^EOF|[^\\n]*)\\n(.*?)(?=^\\$ |\\z)");

    private final Path scratch;
    private final Deque<Process> started = new ArrayDeque<>();

    /** The pages' {@code /tmp} becomes the scratch directory, and their appliance gets a driver and a profile of its own. */
    TutorialShell(Path scratch) {
        this.scratch = scratch;
        Places.write(scratch.resolve("profile.toml"), "pin = false\nwarm_up = false\nconsole = false\nterm_mib = 1\n");
        Places.write(scratch.resolve("levelwire"), """
                #!/bin/bash
                case $1 in run | feed | watch | ctl) set -- "$@" --aeron-dir "$SCRATCH/aeron" --profile "$SCRATCH/profile.toml" ;; esac
                exec "$JAVA" @perf-configs/common.options -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Dlevelwire.home="$PWD" %s "$@"
                """.formatted(Levelwire.class.getName()));
        assertThat(scratch.resolve("levelwire").toFile().setExecutable(true)).isTrue();
    }

    /** Runs a page of docs/tutorial, and returns the number of its commands. */
    int follow(String page) throws IOException {
        List<MatchResult> steps = ManualPage.read(
                        Places.HOME.resolve("docs/tutorial").resolve(page))
                .blocks("console")
                .flatMap(block ->
                        STEP.matcher(block.replace("/tmp/", scratch + "/")).results())
                .toList();
        for (MatchResult step : steps) {
            check(step.group(1), step.group(2));
        }
        return steps.size();
    }

    /** Runs a command to its end, which must print this. */
    void check(String command, String shown) throws IOException {
        Path output = Files.createTempFile(scratch, "output", ".txt");
        boolean background = command.endsWith(" &");
        Process process = start(background ? "exec " + command.substring(0, command.length() - 2) : command, output);
        Pattern expected = pattern(shown);
        await(command)
                .atMost(TIMEOUT)
                .until(() -> !process.isAlive()
                        || (background && expected.matcher(Places.read(output)).lookingAt()));
        String printed = Places.read(output);
        if (background) {
            assertThat(process.isAlive()).as(printed).isTrue();
        } else {
            assertThat(expected.matcher(printed).matches())
                    .as("$ %s%nThe page shows:%n%sIt printed:%n%s", command, shown, printed)
                    .isTrue();
            assertThat(process.exitValue()).as(command).isZero();
        }
    }

    @Override
    public void close() {
        for (Process process : started) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().onExit().join();
        }
    }

    private Process start(String command, Path output) throws IOException {
        ProcessBuilder shell = new ProcessBuilder("bash", "-c", command)
                .directory(Places.HOME.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        shell.environment().merge("PATH", scratch + ":", (path, first) -> first + path);
        shell.environment().put("SCRATCH", scratch.toString());
        shell.environment()
                .put(
                        "JAVA",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString());
        shell.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        Process process = shell.start();
        started.push(process);
        return process;
    }

    private static Pattern pattern(String shown) {
        return Pattern.compile(shown.lines()
                .map(line ->
                        line.equals("...") ? "(?:.*\\n)*?" : Pattern.quote(line).replace("...", "\\E.*\\Q") + "\\n")
                .collect(Collectors.joining()));
    }
}
