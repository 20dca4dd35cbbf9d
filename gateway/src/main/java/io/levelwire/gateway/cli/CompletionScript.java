package io.levelwire.gateway.cli;

import io.levelwire.engine.calendar.StandardCalendars;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Writes the shell completion for the archive. picocli's script covers the commands and their options. The verbs of
 * {@code ctl} are arguments to picocli, so they and the command {@code help} have a function of their own.
 */
public final class CompletionScript {
    private CompletionScript() {}

    /** Writes the script to the file that the one argument names. */
    public static void main(String[] arguments) throws IOException {
        Files.writeString(Path.of(arguments[0]), text());
    }

    static String text() throws IOException {
        CommandLine top = Levelwire.commandLine();
        CommandLine ctl = Objects.requireNonNull(top.getSubcommands().get("ctl"));
        List<OptionSpec> options = ctl.getCommandSpec().options();
        String verbs = CtlVerb.ALL.stream()
                .map(verb -> "    " + verb.name() + ") kinds='"
                        + words(verb.arguments().stream()
                                .map(argument -> argument.kind().name()))
                        + "' options='" + names(CtlHelp.options(ctl, verb).stream()) + "' ;;")
                .collect(Collectors.joining("\n"));
        try (InputStream template = Objects.requireNonNull(CompletionScript.class.getResourceAsStream("verbs.bash"))) {
            return AutoComplete.bash("levelwire", top)
                    + new String(template.readAllBytes(), StandardCharsets.UTF_8)
                            .replace("@COMMANDS@", words(top.getSubcommands().keySet().stream()))
                            .replace("@VERBS@", words(CtlVerb.ALL.stream().map(CtlVerb::name)))
                            .replace("@VERB_CASES@", verbs)
                            .replace("@OPTIONS@", names(options.stream()))
                            .replace(
                                    "@VALUE_OPTIONS@",
                                    names(options.stream()
                                            .filter(option -> option.arity().max() > 0)))
                            .replace(
                                    "@PATH_OPTIONS@",
                                    names(options.stream().filter(option -> option.type() == Path.class)))
                            .replace("@CALENDARS@", words(StandardCalendars.NAMES.stream()));
        }
    }

    private static String names(Stream<OptionSpec> options) {
        return words(options.map(OptionSpec::longestName));
    }

    private static String words(Stream<String> words) {
        return words.collect(Collectors.joining(" "));
    }
}
