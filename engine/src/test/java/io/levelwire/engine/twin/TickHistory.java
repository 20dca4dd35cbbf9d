package io.levelwire.engine.twin;

import io.levelwire.codecs.sbe.PriceRule;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A day's ticks so far, and the price that each price rule gives. Every query reads them all again.
 *
 * @param ticks in order, stamped with engine time
 * @param previousCycleNs the time of the previous dissemination cycle, or the open
 */
record TickHistory(List<Event.Tick> ticks, long previousCycleNs) {
    /** Returns the ticks as those of shares: a trade at zero is no news, and a bid or ask at zero withdraws that side. */
    TickHistory ofShares() {
        return new TickHistory(
                ticks.stream()
                        .map(tick -> new Event.Tick(
                                tick.timeNs(),
                                tick.symbol(),
                                unlessZero(tick.last(), ""),
                                unlessZero(tick.bid(), "-"),
                                unlessZero(tick.ask(), "-")))
                        .toList(),
                previousCycleNs);
    }

    /** Returns the price by a rule, or nothing if the carried price stands. */
    Optional<BigDecimal> price(PriceRule rule, String symbol) {
        Optional<BigDecimal> last = tradeSince(symbol, Long.MIN_VALUE);
        List<Optional<BigDecimal>> midpoints = midpoints(symbol);
        return switch (rule) {
            case LAST -> last;
            case MID -> latest(midpoints.stream().flatMap(Optional::stream));
            case BID -> latest(of(symbol).stream().flatMap(tick -> number(tick.bid()).stream()));
            case ASK -> latest(of(symbol).stream().flatMap(tick -> number(tick.ask()).stream()));
            case LAST_OR_MID ->
                tradeSince(symbol, previousCycleNs)
                        .or(() -> latest(midpoints.stream()).flatMap(present -> present))
                        .or(() -> last);
            default -> throw new IllegalArgumentException(rule.name());
        };
    }

    /** Returns a pair's latest rate: dealt if the tick gives one, else the valid midpoint of the book that it moved. */
    Optional<BigDecimal> rate(String pair) {
        List<Event.Tick> own = of(pair);
        List<Optional<BigDecimal>> midpoints = midpoints(pair);
        return latest(IntStream.range(0, own.size()).boxed().flatMap(i -> {
            Event.Tick tick = own.get(i);
            boolean quoted = !tick.bid().isEmpty() || !tick.ask().isEmpty();
            return number(tick.last()).or(() -> midpoints.get(i).filter(mid -> quoted)).stream();
        }));
    }

    private Optional<BigDecimal> tradeSince(String symbol, long fromNs) {
        return latest(of(symbol).stream()
                .filter(tick -> tick.timeNs() >= fromNs)
                .flatMap(tick -> number(tick.last()).stream()));
    }

    /** Returns the book's midpoint after each tick, where it is valid. */
    private List<Optional<BigDecimal>> midpoints(String symbol) {
        List<Optional<BigDecimal>> midpoints = new ArrayList<>();
        Optional<BigDecimal> bid = Optional.empty();
        Optional<BigDecimal> ask = Optional.empty();
        for (Event.Tick tick : of(symbol)) {
            bid = tick.bid().isEmpty() ? bid : number(tick.bid());
            ask = tick.ask().isEmpty() ? ask : number(tick.ask());
            boolean valid = bid.isPresent() && ask.isPresent() && bid.get().compareTo(ask.get()) <= 0;
            midpoints.add(
                    valid ? Optional.of(bid.get().add(ask.get()).multiply(new BigDecimal("0.5"))) : Optional.empty());
        }
        return midpoints;
    }

    private List<Event.Tick> of(String symbol) {
        return ticks.stream().filter(tick -> tick.symbol().equals(symbol)).toList();
    }

    private static String unlessZero(String field, String otherwise) {
        return number(field).filter(price -> price.signum() == 0).isPresent() ? otherwise : field;
    }

    private static Optional<BigDecimal> number(String field) {
        return field.isEmpty() || field.equals("-") ? Optional.empty() : Optional.of(new BigDecimal(field));
    }

    private static <T> Optional<T> latest(Stream<T> values) {
        return values.reduce((earlier, later) -> later);
    }
}
