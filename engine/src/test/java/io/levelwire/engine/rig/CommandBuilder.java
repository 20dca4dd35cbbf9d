package io.levelwire.engine.rig;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.Input;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;

/** An operator's command. */
public final class CommandBuilder implements Builder<OperatorCommand> {
    private final CommandKind kind;
    private final String subject;
    private LocalDate date;
    private long number;
    private boolean dryRun;
    private List<byte[]> inputs = List.of();

    private CommandBuilder(CommandKind kind, String subject) {
        this.kind = kind;
        this.subject = subject;
    }

    public static CommandBuilder command(CommandKind kind, String subject) {
        return new CommandBuilder(kind, subject);
    }

    public static CommandBuilder load(Input... inputs) {
        return load(Stream.of(inputs).map(Wire::bytes).toList());
    }

    public static CommandBuilder load(List<byte[]> inputs) {
        CommandBuilder load = command(CommandKind.LOAD, "");
        load.inputs = inputs;
        return load;
    }

    public CommandBuilder on(String date) {
        this.date = date == null ? null : LocalDate.parse(date);
        return this;
    }

    public CommandBuilder price(String price) {
        return number(Notation.scaled(price, Prices.DECIMALS));
    }

    public CommandBuilder number(long number) {
        this.number = number;
        return this;
    }

    public CommandBuilder dryRun() {
        dryRun = true;
        return this;
    }

    @Override
    public OperatorCommand build() {
        return new OperatorCommand(1, kind, "ann", "a test", subject, date, number, dryRun, false, inputs);
    }
}
