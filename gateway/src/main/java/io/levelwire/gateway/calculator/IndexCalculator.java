package io.levelwire.gateway.calculator;

import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.EndOfDay;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.file.csv.RowLocations;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The appliance's engine in the caller's own thread, with no media driver, journal or thread of its own.
 *
 * <p>Times are nanoseconds since 1970, and only the inputs move the calculator's time. An instrument is its symbol or,
 * which is faster, its {@link Symbols#key key}. Prices are rounded to 8 decimals and rates to 12. Ticks allocate nothing.
 * An input that is refused throws a {@link CalculatorException} and changes no level.
 *
 * <p>It holds no file open, so there is nothing to close. Not thread-safe.
 */
public final class IndexCalculator {
    /** Stands for a side of a quote that has not changed. */
    public static final double NO_NEWS = Double.NaN;

    /** Takes a side of a quote off the book. */
    public static final double WITHDRAWN = Double.NEGATIVE_INFINITY;

    private static final long MAX_LAG_NS = TimeUnit.HOURS.toNanos(1);

    private final Engine engine;
    private final CalculatorOutputs outputs;
    private final TickWriter writer = new TickWriter();
    private final DirectBuffer tick = writer.buffer();
    private final ExpandableArrayBuffer scratch = new ExpandableArrayBuffer();
    private final Map<Long, IndexHandle> handles = new LinkedHashMap<>();
    private final @Nullable LocalDate lastDate;
    private @Nullable IndexFolder history;

    /** Whether the engine is in the middle of an input. It stays set if the engine throws. */
    private boolean isBusy;

    private IndexCalculator(CalculatorSource source) {
        engine = source.engine();
        outputs = source.outputs();
        history = source.history();
        lastDate = source.lastDate();
        engine.detach(MAX_LAG_NS);
        outputs.open();
        engine.inspector()
                .ids()
                .map(Symbols::key)
                .forEach(key -> handles.put(
                        key,
                        new IndexHandle(
                                this, Objects.requireNonNull(engine.inspector().index(key)))));
    }

    /** Opens an index folder at its last close, ready for the next day's ticks. The folder's own ticks are not read. */
    public static IndexCalculator atLastClose(Path folder) {
        JvmAccess.require(JvmAccess.FOR_ENGINE);
        return new IndexCalculator(CalculatorSource.folder(folder, true));
    }

    /** Opens an index folder before its first base date, for a back-test. Each day closes on the folder's closes as time passes it. */
    public static IndexCalculator atStart(Path folder) {
        JvmAccess.require(JvmAccess.FOR_ENGINE);
        return new IndexCalculator(CalculatorSource.folder(folder, false));
    }

    /** Opens a journal's latest state, even while an appliance writes it. The journal is neither changed nor followed. */
    public static IndexCalculator fromJournal(Path journal) {
        JvmAccess.require(JvmAccess.FOR_JOURNAL);
        return new IndexCalculator(CalculatorSource.journal(journal));
    }

    /** Returns the index with this id, in any letter case. */
    public IndexHandle index(String id) {
        IndexHandle handle = handles.get(Symbols.key(id));
        if (handle == null) {
            throw new CalculatorException("there is no index " + SafeText.quoted(id) + "; "
                    + SpellingSuggestion.remedy(id, engine.inspector().ids().toList(), "indices() lists them"));
        }
        return handle;
    }

    /** Returns every index, in the order of definition. */
    public List<IndexHandle> indices() {
        return List.copyOf(handles.values());
    }

    /**
     * Gives a listener all that an appliance would publish from now on, in place of any earlier listener. It is called
     * within the input that causes it, and may read handles but give no input. What it throws comes out of that input's
     * call, once the input has been applied in full.
     */
    public void listen(LevelListener listener) {
        requireIdle();
        outputs.listen(listener, engine);
    }

    /** Returns the calculator's time. */
    public long timeNs() {
        return engine.timeNs();
    }

    /** Returns the folder's warnings, and what the engine has refused in calculating a day, such as a dividend above the price. */
    public List<String> problems() {
        return List.copyOf(outputs.problemLines);
    }

    /** Takes a trade. One in an instrument that no index holds only moves the time. */
    public void trade(long timeNs, long instrument, double price) {
        requireIdle();
        isBusy = true;
        engine.onTrade(timeNs, instrument, TickPrices.price(price));
        isBusy = false;
        if (outputs.hasFault) {
            throw tickFault("the trade at " + price, timeNs);
        }
    }

    /** Takes a trade by symbol. */
    public void trade(long timeNs, String symbol, double price) {
        trade(timeNs, Symbols.key(symbol), price);
    }

    /** Takes the top of a book. A side may be {@link #NO_NEWS} or {@link #WITHDRAWN}. */
    public void quote(long timeNs, long instrument, double bid, double ask) {
        if (!apply(writer.quote(timeNs, instrument, TickPrices.price(bid), TickPrices.price(ask)))) {
            throw tickFault("the quote of " + bid + " and " + ask, timeNs);
        }
    }

    /** Takes a quote by symbol. */
    public void quote(long timeNs, String symbol, double bid, double ask) {
        quote(timeNs, Symbols.key(symbol), bid, ask);
    }

    /** Takes a currency pair's dealt rate, its quote, or both. Any of the three may be {@link #NO_NEWS}. */
    public void fxRate(long timeNs, long pair, double last, double bid, double ask) {
        if (!apply(writer.fxRate(timeNs, pair, TickPrices.rate(last), TickPrices.rate(bid), TickPrices.rate(ask)))) {
            throw tickFault("the rate of " + last + ", quoted at " + bid + " and " + ask + ",", timeNs);
        }
    }

    /** Takes a dealt rate by symbol: {@code USD/BRL} is BRL per USD. */
    public void fxRate(long timeNs, String pair, double rate) {
        fxRate(timeNs, Symbols.key(pair), rate, NO_NEWS, NO_NEWS);
    }

    /** Takes the news that trading in an instrument has stopped, or resumed. */
    public void halt(long timeNs, long instrument, boolean halted) {
        if (!apply(writer.halt(timeNs, instrument, halted))) {
            throw tickFault("the halt", timeNs);
        }
    }

    /** Lets time pass without a tick, so that cycles are published, prices age and days close. An earlier time does nothing. */
    public void advanceTo(long timeNs) {
        if (!apply(writer.clock(timeNs, false))) {
            throw outputs.takeFault("the time " + timeNs);
        }
    }

    /** Takes closing prices, FX fixings and interest rates of a date, before or after its close. This allocates. */
    public void closes(LocalDate date, Map<String, BigDecimal> prices) {
        String what = "a close of " + date;
        List<ClosingPrices> messages;
        try {
            messages = ClosingPrices.inMessages(
                    date,
                    new TreeMap<>(prices)
                            .entrySet().stream()
                                    .map(entry -> new ClosingPrices.Entry(entry.getKey(), entry.getValue()))
                                    .toList());
        } catch (RefusalException refused) {
            throw new CalculatorException(what + " is refused: " + refused.text() + "; correct it", refused);
        }
        messages.forEach(message -> control(message, what));
    }

    /** Runs each day in progress to its official close, on carried prices where closes are missing. */
    public void endDay() {
        control(new EndOfDay(null), "the end of the day");
    }

    /** Plays the ticks of a folder that was opened {@link #atStart}, and ends its last day, as {@code calc} does. */
    public void playHistory() {
        requireIdle();
        IndexFolder folder = history;
        if (folder == null) {
            throw new CalculatorException("there is no history to play; open a folder with atStart, and play it once");
        }
        history = null;
        CalculatorSource.reporting(outputs, () -> play(folder));
        control(new EndOfDay(lastDate), "the end of the history");
    }

    Engine engine() {
        return engine;
    }

    void requireIdle() {
        if (isBusy) {
            throw new IllegalStateException(
                    "the calculator is in the middle of an input: this is a call from its listener, or its engine has failed");
        }
    }

    /** Returns how many rows it has played. */
    private long play(IndexFolder folder) {
        ProblemReport rows = new ProblemReport(outputs.problemLines::add);
        try (Timeline ticks =
                new Timeline(List.of(), folder.tickFiles(), folder.definitions().conventions(), rows)) {
            ticks.sendAll(new Timeline.Sink() {
                @Override
                public void onTick(long timeNs, DirectBuffer buffer, int length, FileLocation location) {
                    if (!apply(buffer, length)) {
                        throw tickFault(location + ": the tick", timeNs);
                    }
                }

                @Override
                public void onCloses(ClosingPrices closes, RowLocations locations) {
                    control(closes, "a close");
                }
            });
            return ticks.tickRows();
        }
    }

    private boolean apply(int length) {
        return apply(tick, length);
    }

    /** Gives the engine a message of market data, and tells whether that went without a fault. */
    private boolean apply(DirectBuffer buffer, int length) {
        requireIdle();
        isBusy = true;
        engine.onMarketData(buffer, 0, length);
        isBusy = false;
        return !outputs.hasFault;
    }

    private void control(Input input, String what) {
        requireIdle();
        int length = input.encode(scratch);
        isBusy = true;
        engine.onControl(scratch, 0, length);
        isBusy = false;
        if (outputs.hasFault) {
            throw outputs.takeFault(what);
        }
    }

    private RuntimeException tickFault(String what, long timeNs) {
        String stamped = what + " stamped " + Instant.ofEpochSecond(0, timeNs);
        RuntimeException fault = outputs.takeFault(stamped);
        // The engine's own words name an option of the command line.
        return timeNs >= engine.timeNs() - MAX_LAG_NS
                ? fault
                : new CalculatorException(stamped
                        + " is refused: it is over an hour before the calculator's time, "
                        + Instant.ofEpochSecond(0, engine.timeNs())
                        + "; give nanoseconds since 1970, and open a folder with atStart for a day that has closed");
    }
}
