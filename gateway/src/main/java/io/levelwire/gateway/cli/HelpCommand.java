package io.levelwire.gateway.cli;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SpellingSuggestion;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "help",
        description = "Show the help of a command, or of one verb of ctl.",
        footer = {"", "Example: levelwire help ctl hold"})
@SuppressWarnings("NullAway.Init")
final class HelpCommand extends Subcommand {
    @CommandLine.Spec
    CommandLine.Model.CommandSpec own;

    @Parameters(index = "0", arity = "0..1", paramLabel = "COMMAND", description = "Default: list them all.")
    @Nullable
    String name;

    @Parameters(index = "1", arity = "0..1", paramLabel = "VERB", description = "After ctl, one of its verbs.")
    @Nullable
    String verb;

    @Override
    protected void run() {
        CommandLine top = own.root().commandLine();
        CommandLine command = name == null ? top : top.getSubcommands().get(name);
        if (command == null) {
            String word = String.valueOf(name);
            throw SpellingSuggestion.unknown(
                    "there is no command",
                    word,
                    top.getSubcommands().keySet(),
                    CtlVerb.find(word)
                            .map(found -> "did you mean ctl " + found.name() + "?")
                            .orElse("see `levelwire help`"));
        }
        if (verb == null) {
            command.usage(out());
        } else if (command.getCommand() instanceof CtlCommand) {
            out().print(CtlHelp.of(command, CtlVerb.named(verb)));
        } else {
            throw new BadInputException(name + " has no verbs", "write: levelwire help " + name);
        }
    }
}
