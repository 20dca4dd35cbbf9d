package io.levelwire.surface;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.gateway.cli.Levelwire;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Locale;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The commands, options and arguments in picocli's model, and the verbs that {@code ctl} knows. */
final class CommandSurface {
    private static final Pattern USAGE = Pattern.compile("write: ctl (.*)");

    private CommandSurface() {}

    static Surface read() {
        Surface surface = new Surface();
        describe("levelwire", Levelwire.commandLine(), surface);
        for (CommandKind kind : CommandKind.values()) {
            // With too many arguments, a known verb prints its usage and sends nothing.
            String verb = kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
            StringWriter err = new StringWriter();
            PrintWriter writer = new PrintWriter(err, true);
            Levelwire.run(writer, writer, "ctl", verb, "1", "2", "3", "4", "5", "6", "7", "8");
            USAGE.matcher(err.toString()).results().forEach(usage -> surface.add("verbs of ctl", usage.group(1)));
        }
        return surface;
    }

    private static void describe(String owner, CommandLine command, Surface surface) {
        CommandSpec spec = command.getCommandSpec();
        for (OptionSpec option : spec.options()) {
            for (String name : option.names()) {
                describe(owner, name, option, surface);
            }
        }
        for (PositionalParamSpec argument : spec.positionalParameters()) {
            describe(owner, "argument " + argument.index(), argument, surface);
            // One that has come to take several values still takes one.
            surface.add(owner, "argument " + argument.index().min());
        }
        command.getSubcommands().forEach((name, subcommand) -> describe(owner + " " + name, subcommand, surface));
    }

    /** Each use has its own line, so that an option may gain one but not lose one. */
    private static void describe(String owner, String name, ArgSpec argument, Surface surface) {
        if (!argument.isOption()) {
            surface.add(owner, name);
        } else {
            if (argument.arity().min() == 0) {
                surface.add(owner, name);
            }
            if (argument.arity().max() > 0) {
                surface.add(owner, name + " VALUE");
            }
        }
        if (!argument.required()) {
            surface.add(owner, name + " may be left out");
        }
        if (argument.isMultiValue()) {
            surface.add(owner, name + " may be repeated");
        }
        if (argument.completionCandidates() != null) {
            argument.completionCandidates()
                    .forEach(word -> surface.add(owner, name + " " + word.toLowerCase(Locale.ROOT)));
        }
    }
}
