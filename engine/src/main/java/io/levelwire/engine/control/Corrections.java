package io.levelwire.engine.control;

import static io.levelwire.engine.input.Refused.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.equity.Action;
import io.levelwire.engine.equity.Baskets;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.Indices;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.index.RestatedClose;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.price.Close;
import io.levelwire.engine.price.Instrument;
import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Carries a restatement over to a running engine.
 *
 * <p>An engine cannot go back in time, so a second one runs the corrected history beside a replay of the first. What then
 * differs between them is the correction: closing prices, actions, and each affected index's chain. It applies only to the
 * state that it was worked out for, ticks aside, and so only once.
 */
public final class Corrections {
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Chain(long index, byte[] state, List<RestatedClose> closes) {}

    /** A closing price that is to replace another, or with no price take it back. */
    private record Price(
            String symbol, LocalDate date, @Nullable BigDecimal price) {}

    private record Day(LocalDate exDate, List<Action> actions) {}

    private final Market market;
    private final Indices indices;
    private final Baskets baskets;
    private final List<Long> applied = new ArrayList<>();

    public Corrections(Market market, Indices indices, Baskets baskets) {
        this.market = market;
        this.indices = indices;
        this.baskets = baskets;
    }

    /** Returns the inputs that have corrected this engine. */
    public List<Long> applied() {
        return List.copyOf(applied);
    }

    /**
     * Returns what would make this engine go on as a restated one does, or throws {@link Refused}.
     *
     * @param closes those to publish, by index and then oldest first
     */
    public Correction towards(Corrections restated, Map<Long, List<RestatedClose>> closes, List<Long> dropped) {
        List<Chain> chains = chains(restated, closes);
        StateOut out = new StateOut().integer(StateOut.VERSION);
        out.each(
                chains,
                chain ->
                        out.integer(chain.index()).bytes(chain.state()).each(chain.closes(), close -> close.save(out)));
        out.each(
                prices(restated),
                price -> out.text(price.symbol()).date(price.date()).optional(price.price(), out::decimal));
        out.each(days(restated), day -> out.date(day.exDate()).each(day.actions(), out::input));
        return new Correction(basis(chains), dropped, out.toBytes());
    }

    /** Returns the plan for the inputs of a command, or throws {@link Refused}. */
    public Plan plan(List<byte[]> inputs) {
        require(!inputs.isEmpty(), "the command holds no correction");
        Correction correction =
                Correction.decode(new Message(new UnsafeBuffer(inputs.get(0)), 0, inputs.get(0).length));
        StateIn in = new StateIn(correction.changes());
        require(
                !in.isAtEnd() && in.integer() == StateOut.VERSION,
                "the correction was made by another version of Levelwire");
        List<Chain> chains =
                in.list(() -> new Chain(in.integer(), in.bytes(), in.list(() -> RestatedClose.restore(in))));
        List<Price> prices = in.list(() -> new Price(in.text(), in.date(), in.optional(in::decimal)));
        List<Day> days = in.list(() -> new Day(in.date(), in.list(() -> Action.decode(in.message()))));
        if (correction.basis() != basis(chains)) {
            throw new Refused(
                    RefusalReason.INCONSISTENT,
                    "the correction is of another journal, or since it was made a day has started or closed, or an action or a correction has come in: restate again");
        }
        market.instruments().checkRoom(prices.stream().map(Price::symbol).toList());
        int closes = chains.stream().mapToInt(chain -> chain.closes().size()).sum();
        return new Plan(
                "corrected closes: " + closes + ", indices that go on from corrected values: " + chains.size(),
                () -> apply(chains, prices, days));
    }

    private void apply(List<Chain> chains, List<Price> prices, List<Day> days) {
        long input = market.outputs().input();
        applied.add(input);
        prices.forEach(one -> market.instruments()
                .get(one.symbol())
                .correct(one.date(), one.price() == null ? null : new Close(one.date(), one.price(), input)));
        days.forEach(day -> baskets.correct(day.exDate(), day.actions(), input));
        chains.forEach(chain -> index(chain.index()).correct(chain.state(), chain.closes()));
        indices.rebuild();
        chains.forEach(chain -> index(chain.index()).announce());
    }

    private List<Chain> chains(Corrections restated, Map<Long, List<RestatedClose>> closes) {
        List<Chain> chains = new ArrayList<>();
        indices.all().forEach(index -> {
            Index other = restated.indices.get(index.key());
            if (other == null || !other.place().equals(index.place())) {
                throw new Refused(
                        RefusalReason.INCONSISTENT,
                        "with these inputs " + index.terms().id()
                                + " would have reached another day, which no correction can change; a close that is still awaited goes in by `ctl load`");
            }
            byte[] state = other.chain();
            if (closes.containsKey(index.key()) || !Arrays.equals(state, index.chain())) {
                chains.add(new Chain(index.key(), state, closes.getOrDefault(index.key(), List.of())));
            }
        });
        return chains;
    }

    private List<Price> prices(Corrections restated) {
        List<Price> prices = new ArrayList<>();
        for (Instrument right : restated.market.instruments().all()) {
            Instrument known = market.instruments().find(right.symbol());
            NavigableMap<LocalDate, Close> old = known == null ? Collections.emptyNavigableMap() : known.closes();
            right.closes().forEach((date, close) -> {
                Close before = old.get(date);
                if (before == null || before.price().compareTo(close.price()) != 0) {
                    prices.add(new Price(right.symbol(), date, close.price()));
                }
            });
            // One that is older than all the others has only been forgotten.
            old
                    .tailMap(
                            right.closes().isEmpty()
                                    ? LocalDate.MIN
                                    : right.closes().firstKey())
                    .keySet()
                    .stream()
                    .filter(date -> !right.hasClose(date))
                    .forEach(date -> prices.add(new Price(right.symbol(), date, null)));
        }
        return prices;
    }

    private List<Day> days(Corrections restated) {
        Map<LocalDate, List<Action>> old = baskets.actions();
        Map<LocalDate, List<Action>> right = restated.baskets.actions();
        return Stream.concat(old.keySet().stream(), right.keySet().stream())
                .distinct()
                .map(date -> new Day(date, right.getOrDefault(date, List.of())))
                .filter(day -> !day.actions().equals(old.getOrDefault(day.exDate(), List.of())))
                .toList();
    }

    private long basis(List<Chain> chains) {
        StateOut out = new StateOut()
                .integer(market.outputs().run())
                .integer(applied.size())
                .integer(baskets.serial());
        indices.all().forEach(index -> out.integer(index.key()).text(index.place()));
        chains.forEach(chain -> out.optional(indices.get(chain.index()), index -> out.bytes(index.chain())));
        return Correction.checksum(out.toBytes());
    }

    private Index index(long key) {
        return requireNonNull(indices.get(key));
    }

    public void save(StateOut out) {
        out.each(applied, out::integer);
    }

    public void restore(StateIn in) {
        applied.addAll(in.list(in::integer));
    }
}
