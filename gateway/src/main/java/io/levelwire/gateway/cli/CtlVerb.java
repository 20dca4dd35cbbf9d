package io.levelwire.gateway.cli;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SpellingSuggestion;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * One verb of {@code ctl}. Its parsing, its help and its completion all come from here.
 *
 * @param example its arguments and options in an example
 * @param summary one short line for the list of verbs
 */
record CtlVerb(CommandKind kind, List<Argument> arguments, String example, String summary, String details) {
    /** What an argument is. The name is how help and errors call it. */
    enum Kind {
        DIR,
        FILE,
        INDEX,
        SYMBOL,
        CALENDAR,
        DATE,
        PRICE,
        N
    }

    record Argument(Kind kind, String description) {}

    private static final Argument INDEX = new Argument(Kind.INDEX, "The index's id.");
    private static final Argument SYMBOL = new Argument(Kind.SYMBOL, "The instrument's symbol.");

    static final List<CtlVerb> ALL = List.of(
            new CtlVerb(
                    CommandKind.STATUS,
                    List.of(),
                    "",
                    "Time, counts, holds, awaited prices and sources",
                    "Print the appliance's time, its counts, the statuses of its indices, their holds, the prices that a close awaits, and the feed's sources."),
            new CtlVerb(
                    CommandKind.LOAD,
                    List.of(new Argument(Kind.DIR, "An index folder, or a folder with some of its CSV files.")),
                    "my-index --reason \"Tuesday's actions\"",
                    "Add what is new in a folder, all or nothing",
                    "Add a folder's new indices, compositions, actions and closes. What the appliance already has is passed over, and the rest applies all or nothing."),
            new CtlVerb(
                    CommandKind.CANCEL,
                    List.of(SYMBOL, new Argument(Kind.DATE, "The ex-date, as 2025-07-09.")),
                    "ALDER 2025-07-09 --reason \"the split is postponed\"",
                    "Withdraw the actions of an ex-date",
                    "Withdraw an instrument's corporate actions of one ex-date, if no index has applied them yet. To change an action, cancel it and load the new one."),
            new CtlVerb(
                    CommandKind.HOLD,
                    List.of(INDEX),
                    "FIRST --reason \"checking ALDER's price\"",
                    "Repeat its last level, with the status held",
                    "Make an index, and those derived from it, repeat their last level with the status held. Calculation goes on underneath. The hold ends with `ctl release`, or at the official close."),
            new CtlVerb(
                    CommandKind.RELEASE,
                    List.of(INDEX),
                    "FIRST --reason \"the price is confirmed\"",
                    "End a hold",
                    "End the hold of an index, so that it publishes its calculated level again."),
            new CtlVerb(
                    CommandKind.RETIRE,
                    List.of(INDEX),
                    "FIRST --reason \"the fund has closed\"",
                    "End it, and those derived from it",
                    "End an index, and those derived from it: they publish the status ended. This cannot be undone."),
            new CtlVerb(
                    CommandKind.OVERRIDE,
                    List.of(SYMBOL, new Argument(Kind.PRICE, "The price to use, with up to 8 decimals.")),
                    "ALDER 50.45 --reason \"the feed is stuck\"",
                    "Set a price for the rest of the day",
                    "Make every index use this price, flagged overridden, until `ctl clear` or the day's end. The close still uses the closing price. With --dry-run it shows how far the indices would move."),
            new CtlVerb(
                    CommandKind.CLEAR,
                    List.of(SYMBOL),
                    "ALDER --reason \"the feed is back\"",
                    "End an override",
                    "End the override of a price, so that the indices follow the feed again."),
            new CtlVerb(
                    CommandKind.BUST,
                    List.of(SYMBOL, new Argument(Kind.PRICE, "The price of the latest trade, which must match.")),
                    "CEDAR 201.5 --reason \"cancelled by the exchange\"",
                    "Take back the latest trade, at this price",
                    "Take back an instrument's latest trade, in favour of the one before. Levels already published, and the day's high and low, stay as they are."),
            new CtlVerb(
                    CommandKind.HALT,
                    List.of(SYMBOL),
                    "ALDER --reason \"news is pending\"",
                    "Mark a constituent as halted",
                    "Mark a constituent as halted. The halt ends with `ctl resume`, a trade, or the day's end."),
            new CtlVerb(
                    CommandKind.RESUME,
                    List.of(SYMBOL),
                    "ALDER --reason \"trading has resumed\"",
                    "End a halt",
                    "End the halt of a constituent."),
            new CtlVerb(
                    CommandKind.DISRUPT,
                    List.of(
                            new Argument(Kind.SYMBOL, "A futures root, or one contract."),
                            new Argument(Kind.DATE, "The disrupted day, as 2025-07-09.")),
                    "ES 2025-09-11 --reason \"settled at the limit\"",
                    "No roll step in this root or contract",
                    "Declare a market disruption: the root or contract takes no roll step on that day."),
            new CtlVerb(
                    CommandKind.CLOSURE,
                    List.of(
                            new Argument(Kind.CALENDAR, "The calendar's name, such as NYSE."),
                            new Argument(Kind.DATE, "The day without trading, as 2025-07-09.")),
                    "NYSE 2025-07-09 --reason \"a storm\"",
                    "The market is closed at short notice",
                    "Close a calendar's market for a day at short notice. If the day has begun, it is abandoned and the last close goes out again."),
            new CtlVerb(
                    CommandKind.RESET_SOURCE,
                    List.of(new Argument(Kind.N, "The source's number, as `ctl status` lists it.")),
                    "1 --reason \"the feed has restarted\"",
                    "Forget a source's sequence numbers",
                    "Forget a source's sequence numbers, so that a feed that counts from the start again is not dropped."),
            new CtlVerb(
                    CommandKind.CORRECT,
                    List.of(new Argument(Kind.FILE, "The correction that `levelwire restate` wrote.")),
                    "closes.fix --reason \"ALDER's close was wrong\"",
                    "Publish a correction that restate wrote",
                    "Publish corrected closes, and go on from them."),
            new CtlVerb(
                    CommandKind.SNAPSHOT,
                    List.of(),
                    "",
                    "Take a snapshot now",
                    "Have a snapshot of the engine taken now. A restart then replays only what has come since."),
            new CtlVerb(
                    CommandKind.SKIP,
                    List.of(new Argument(Kind.N, "The input's number in the journal.")),
                    "4711 --journal J --reason \"breaks the engine\"",
                    "Drop an input that breaks the engine",
                    "With the appliance stopped, drop an input that breaks the engine. On a cluster, do so on each node. This cannot be undone."));

    /** Returns the verb of a name, in any letter case. */
    static Optional<CtlVerb> find(String name) {
        return ALL.stream().filter(verb -> verb.name().equalsIgnoreCase(name)).findFirst();
    }

    /** Returns the error for a name that is no verb, with the nearest that is. */
    static BadInputException unknown(String name) {
        return SpellingSuggestion.unknown(
                "there is no command", name, ALL.stream().map(CtlVerb::name).toList(), "see `levelwire ctl --help`");
    }

    static CtlVerb named(String name) {
        return find(name).orElseThrow(() -> unknown(name));
    }

    String name() {
        return NoticeText.word(kind);
    }

    /** Returns its name and those of its arguments. */
    String synopsis() {
        return name()
                + arguments.stream().map(argument -> " " + argument.kind()).collect(Collectors.joining());
    }

    boolean needsReason() {
        return kind != CommandKind.STATUS && kind != CommandKind.SNAPSHOT;
    }

    /** Tells whether an option of {@code ctl} has a use with this verb. The others are accepted all the same. */
    boolean uses(String option) {
        return switch (option) {
            case "--reason" -> needsReason();
            case "--dry-run", "--as" -> kind != CommandKind.STATUS;
            case "--force" -> kind == CommandKind.OVERRIDE;
            case "--journal" -> kind == CommandKind.SKIP;
            case "--help", "--debug" -> true;
            case "--version" -> false;
            default -> kind != CommandKind.SKIP;
        };
    }
}
