package io.levelwire.gateway.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The help of {@code ctl}: a short list of its verbs, or all about one of them. */
final class CtlHelp {
    private static final String SECTION = "verbs";

    /** The options that say what to do. They come before those that say how to reach the appliance. */
    private static final List<String> FIRST = List.of("--reason", "--journal", "--force", "--dry-run", "--as");

    private CtlHelp() {}

    /** Makes the usage of {@code ctl} that of the verb on its command line, if there is one. */
    static void install(CommandLine ctl) {
        CtlCommand command = ctl.getCommand();
        ctl.setHelpSectionKeys(List.of(SECTION));
        ctl.setHelpSectionMap(Map.of(SECTION, help -> usage(ctl, command.verb)));
    }

    private static String usage(CommandLine ctl, @Nullable String name) {
        if (name == null) {
            return overview();
        }
        return CtlVerb.find(name)
                .map(verb -> of(ctl, verb))
                .orElseGet(() -> "levelwire: " + CtlVerb.unknown(name).getMessage() + "\n\n" + overview());
    }

    static String overview() {
        return """
                Usage: levelwire ctl COMMAND [ARGUMENT...] [OPTION...]
                Send an operator's command to a running appliance. It is journaled, and
                acknowledged or refused.

                Commands:
                """
                + CtlVerb.ALL.stream()
                        .map(verb -> String.format(Locale.ROOT, "  %-23s %s\n", verb.synopsis(), verb.summary()))
                        .collect(Collectors.joining())
                + """

                All but status and snapshot need --reason WHY. --dry-run checks a command and
                changes nothing. For a command's arguments, options and an example:
                  levelwire ctl COMMAND --help
                """;
    }

    static String of(CommandLine ctl, CtlVerb verb) {
        CommandSpec spec = CommandSpec.create().name("levelwire ctl " + verb.name());
        verb.arguments()
                .forEach(argument -> spec.addPositional(PositionalParamSpec.builder()
                        .paramLabel(argument.kind().name())
                        .required(true)
                        .description(argument.description())
                        .build()));
        List<OptionSpec> options = options(ctl, verb);
        for (int i = 0; i < options.size(); i++) {
            spec.addOption(OptionSpec.builder(options.get(i))
                    .inherited(false)
                    .scopeType(CommandLine.ScopeType.LOCAL)
                    .order(i)
                    .build());
        }
        spec.usageMessage()
                .customSynopsis("levelwire ctl " + verb.synopsis() + (verb.uses("--journal") ? " --journal J" : "")
                        + (verb.needsReason() ? " --reason WHY" : "") + " [OPTION...]")
                .description(verb.details())
                .sortOptions(false)
                .parameterListHeading("%nArguments:%n")
                .optionListHeading("%nOptions:%n")
                .footer("", "Example:", ("  levelwire ctl " + verb.name() + " " + verb.example()).stripTrailing());
        return new CommandLine(spec).getUsageMessage(CommandLine.Help.Ansi.OFF);
    }

    /** Returns the options that have a use with a verb, its own first. */
    static List<OptionSpec> options(CommandLine ctl, CtlVerb verb) {
        return ctl.getCommandSpec().options().stream()
                .filter(option -> verb.uses(option.longestName()))
                .sorted(Comparator.comparingInt(option ->
                        FIRST.contains(option.longestName()) ? FIRST.indexOf(option.longestName()) : FIRST.size()))
                .toList();
    }
}
