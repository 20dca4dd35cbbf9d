package io.levelwire.engine.control;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Statuses;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.feed.GapDetector;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.MarketDisruption;
import io.levelwire.engine.index.AwaitedPrices;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.index.OverrideImpact;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.pricing.TickRouter;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Checks operator commands against the engine's state. A dry run is the check without the effect. */
public record CommandPlanner(EngineContext context, IndexRegistry indices, BasketSchedule baskets, GapDetector gaps) {
    private static final int MAX_HOLDS_LISTED = 8;

    /** Returns the plan for any command but a load, or throws {@link RefusalException}. */
    public CommandPlan plan(OperatorCommand command) {
        // Outputs go to subscribers. Who sent a command, and why, is for the journal alone.
        String why = context.outputs().version().has(RuleChange.OPERATORS_ARE_NOT_NAMED)
                ? "by an operator"
                : "by " + command.sender() + ": " + command.reason();
        return switch (command.kind()) {
            case STATUS -> new CommandPlan(status(), () -> {});
            case SNAPSHOT -> new CommandPlan("a snapshot is being taken", () -> {});
            case HOLD, RELEASE -> hold(index(command), command.kind() == CommandKind.HOLD, why);
            case RETIRE -> retire(index(command));
            case OVERRIDE, CLEAR, BUST, HALT, RESUME -> priceCommand(command);
            case CANCEL -> cancel(InputFields.symbol(command.subject()), command.requiredDate());
            case DISRUPT -> disrupt(new MarketDisruption(command.requiredDate(), command.subject()));
            case CLOSURE -> closure(InputFields.name("the calendar", command.subject()), command.requiredDate());
            case RESET_SOURCE -> resetSource(command.number());
            default ->
                throw new RefusalException(
                        RefusalReason.INCONSISTENT, "a running appliance does not take this command");
        };
    }

    private CommandPlan hold(Index index, boolean on, String why) {
        String id = index.terms().id();
        require(index.isHeld() != on, id + (on ? " is held already" : " is not held"));
        return new CommandPlan(
                id + (on ? " is held until it is released or its official close is out" : " is released"),
                () -> index.hold(on, why));
    }

    private CommandPlan retire(Index index) {
        return new CommandPlan(index.terms().id() + " ends, and so does every index derived from it", () -> {
            if (context.outputs().version().has(RuleChange.LOADS_IN_PIECES) && indices.isLarge()) {
                indices.slicedRebuild().retire(index);
                indices.slicedRebuild().begin();
            } else {
                index.retire();
                indices.rebuild();
            }
        });
    }

    private CommandPlan priceCommand(OperatorCommand command) {
        String symbol = InputFields.symbol(command.subject());
        long key = Symbols.key(symbol);
        long price = command.number();
        TickRouter router = context.tickRouter();
        require(router.isPricing(key), "no index is pricing " + symbol + " now");
        String shown =
                BigDecimal.valueOf(price, Prices.DECIMALS).stripTrailingZeros().toPlainString();
        long nowNs = context.clock().nowNs();
        return switch (command.kind()) {
            case OVERRIDE -> {
                require(
                        price <= Prices.MAX && price >= (context.instruments().isShare(key) ? 0 : -Prices.MAX),
                        shown + " cannot be the price of " + symbol);
                yield new CommandPlan(
                        symbol + " is priced at " + shown + " until that is cleared or the day ends"
                                + checkOverride(symbol, command),
                        () -> router.override(key, price));
            }
            case CLEAR -> new CommandPlan(symbol + " follows the market", () -> router.override(key, Prices.WITHDRAWN));
            case BUST -> {
                require(
                        router.isLatestTrade(key, price),
                        "the latest trade in " + symbol + " is not at " + shown + ", so that one no longer counts");
                yield new CommandPlan(
                        "the trade in " + symbol + " at " + shown + " is taken back", () -> router.bust(key, price));
            }
            case HALT ->
                new CommandPlan(
                        symbol + " is halted until it trades or is resumed", () -> router.onHalt(key, true, nowNs));
            default -> new CommandPlan(symbol + " is resumed", () -> router.onHalt(key, false, nowNs));
        };
    }

    /** Returns the further lines of the answer to an override, or refuses an implausible one if its sender asked for that. */
    private String checkOverride(String symbol, OperatorCommand command) {
        if (!context.outputs().version().has(RuleChange.OVERRIDES_ARE_CHECKED)) {
            return "";
        }
        OverrideImpact impact =
                new OverrideImpact(indices, symbol, BigDecimal.valueOf(command.number(), Prices.DECIMALS));
        String doubt = impact.doubt();
        if (doubt != null && command.onlyIfPlausible()) {
            throw new RefusalException(
                    RefusalReason.OUT_OF_RANGE,
                    doubt + ", so it needs --force. It would move " + String.join(", ", impact.moves()));
        }
        return (doubt == null ? "" : "\n" + CommandPlan.WARNING + doubt)
                + impact.moves().stream().map(move -> "\n" + move).collect(Collectors.joining());
    }

    private CommandPlan cancel(String symbol, LocalDate exDate) {
        baskets.checkCancel(symbol, exDate);
        return new CommandPlan(
                "the actions of " + symbol + " on " + exDate + " are withdrawn", () -> baskets.cancel(symbol, exDate));
    }

    private CommandPlan disrupt(MarketDisruption disruption) {
        require(
                indices.all()
                        .anyMatch(index -> index.definition() instanceof FuturesDefinition futures
                                && futures.legs().stream()
                                        .anyMatch(leg -> leg.chain().names(disruption.symbol()))),
                disruption.symbol() + " is no root or contract of any index");
        context.instruments().checkRoom(List.of(disruption.symbol()));
        return new CommandPlan(
                "no roll step in " + disruption.symbol() + " is taken on " + disruption.date(),
                () -> disruption.applyTo(context.instruments()));
    }

    private CommandPlan closure(String calendar, LocalDate date) {
        String closed = calendar
                + (context.outputs().version().has(RuleChange.CALENDARS_ARE_CLOSED) ? " is closed on " : " is shut on ")
                + date;
        require(context.calendars().calendar(calendar).isBusinessDay(date), closed + " already");
        indices.checkClosure(calendar, date);
        return new CommandPlan(
                closed + "; rolls keep their announced dates", () -> indices.applyClosure(calendar, date));
    }

    private CommandPlan resetSource(long source) {
        require(gaps.has(source), "there has been no source " + source);
        return new CommandPlan("source " + source + " may start again from any number", () -> gaps.reset((int) source));
    }

    private Index index(OperatorCommand command) {
        Index index = indices.get(Symbols.key(command.subject()));
        if (index == null || index.dueDay() == null) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT,
                    index == null ? "there is no index " + command.subject() : command.subject() + " has ended");
        }
        return index;
    }

    private String status() {
        List<String> lines = new ArrayList<>();
        lines.add("time: " + Instant.ofEpochSecond(0, context.clock().nowNs()));
        OutputWriter outputs = context.outputs();
        lines.add(
                "inputs: " + outputs.input() + ", refused: " + outputs.refusals() + ", outputs: " + outputs.sequence());
        Map<String, Long> counts = indices.all()
                .collect(Collectors.groupingBy(
                        index -> Statuses.word(index.status()), TreeMap::new, Collectors.counting()));
        StringJoiner byStatus = new StringJoiner(", ", "indices: ", "");
        counts.forEach((status, count) -> byStatus.add(count + " " + status));
        lines.add(byStatus.toString());
        indices.all()
                .filter(Index::isHeld)
                .limit(MAX_HOLDS_LISTED)
                .forEach(index -> lines.add("held: " + index.terms().id()));
        if (outputs.version().has(RuleChange.MISSING_PRICES_ARE_NAMED)) {
            lines.addAll(indices.describeAwaited(AwaitedPrices.forOutput()));
        }
        lines.addAll(gaps.describe());
        return String.join("\n", lines);
    }
}
