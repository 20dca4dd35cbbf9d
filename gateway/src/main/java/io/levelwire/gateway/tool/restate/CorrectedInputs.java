package io.levelwire.gateway.tool.restate;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.CompositionDecoder;
import io.levelwire.codecs.sbe.CorrectionDecoder;
import io.levelwire.engine.control.Correction;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.machine.EngineInspector;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.RowLocations;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.TickFields;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Corrected inputs.
 *
 * @param closes each replaces the journal's close of its date and symbol, or is added
 * @param actions each replaces the journal's actions of its id, or of its ex-date, symbol, type and basket, or is added
 * @param compositions each replaces the journal's composition of its basket and date, or is added
 * @param ticks each replaces the journal's ticks of its kind, symbol and time, or is added
 * @param dropped inputs to leave out, by number
 */
public record CorrectedInputs(
        NavigableMap<LocalDate, Map<String, BigDecimal>> closes,
        List<CorporateAction> actions,
        List<Composition> compositions,
        List<MessageCopy> ticks,
        NavigableSet<Long> dropped) {
    private static final String MONTH_CODES = "FGHJKMNQUVXZ";
    private static final Pattern SHORT_CONTRACT = Pattern.compile("(.+)([" + MONTH_CODES + "])([0-9]{1,2})");

    private CorrectedInputs() {
        this(new TreeMap<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new TreeSet<>());
    }

    /** Reads files in the forms of {@code closes.csv}, {@code actions.csv}, {@code compositions.csv} and {@code ticks.csv}. */
    public static CorrectedInputs read(
            List<Path> closeFiles,
            List<Path> actionFiles,
            List<Path> compositionFiles,
            List<Path> tickFiles,
            List<Long> dropped,
            ProblemReport problems) {
        CorrectedInputs read = new CorrectedInputs();
        read.dropped.addAll(dropped);
        FileConventions conventions = Stream.of(closeFiles, actionFiles, compositionFiles, tickFiles)
                .flatMap(List::stream)
                .findFirst()
                .map(IndicesFile::conventionsBeside)
                .orElse(FileConventions.NONE);
        IndexFolder.references("actions", actionFiles, conventions, problems)
                .forEach(row -> read.actions.add((CorporateAction) row.input()));
        IndexFolder.references("compositions", compositionFiles, conventions, problems)
                .forEach(row -> read.compositions.add((Composition) row.input()));
        try (Timeline timeline = new Timeline(closeFiles, tickFiles, conventions, problems)) {
            timeline.sendAll(new Timeline.Sink() {
                @Override
                public void onTick(long timeNs, DirectBuffer buffer, int length, FileLocation location) {
                    read.ticks.add(MessageCopy.of(EntryKind.MARKET, buffer, 0, length));
                }

                @Override
                public void onCloses(ClosingPrices batch, RowLocations rows) {
                    read.add(batch);
                }
            });
        }
        return read;
    }

    /** Reads those of an earlier correction. */
    static CorrectedInputs of(OperatorCommand correction) {
        CorrectedInputs read = new CorrectedInputs();
        for (byte[] input : correction.inputs()) {
            InputMessage message = new InputMessage(new UnsafeBuffer(input), 0, input.length);
            switch (message.templateId()) {
                case CorrectionDecoder.TEMPLATE_ID ->
                    read.dropped.addAll(Correction.decode(message).dropped());
                case ClosesDecoder.TEMPLATE_ID -> read.add(ClosingPrices.decode(message));
                case ActionDecoder.TEMPLATE_ID -> read.actions.add(CorporateAction.decode(message));
                case CompositionDecoder.TEMPLATE_ID -> read.compositions.add(Composition.decode(message));
                default -> read.ticks.add(new MessageCopy(EntryKind.MARKET, input));
            }
        }
        return read;
    }

    /** Returns these with each close of a contract under its full symbol, which outranks a short one such as ESH24. */
    CorrectedInputs withFullSymbols(Set<String> known) {
        CorrectedInputs full = new CorrectedInputs(new TreeMap<>(), actions, compositions, ticks, dropped);
        closes.forEach((date, prices) -> prices.forEach((symbol, price) -> full.add(
                new ClosingPrices(date, List.of(new ClosingPrices.Entry(fullSymbol(symbol, date, known), price))))));
        return full;
    }

    private static String fullSymbol(String symbol, LocalDate date, Set<String> known) {
        Matcher contract = SHORT_CONTRACT.matcher(symbol);
        if (!contract.matches()) {
            return symbol;
        }
        int firstYear = date.getYear() + (MONTH_CODES.indexOf(contract.group(2)) + 1 < date.getMonthValue() ? 1 : 0);
        return IntStream.range(firstYear, firstYear + 100)
                .mapToObj(Integer::toString)
                .filter(year -> year.endsWith(contract.group(3)))
                .limit(1)
                .map(year -> contract.group(1) + contract.group(2) + year)
                .filter(known::contains)
                .findFirst()
                .orElse(symbol);
    }

    /** Returns these on top of earlier ones. */
    CorrectedInputs over(CorrectedInputs earlier) {
        CorrectedInputs both = new CorrectedInputs();
        Stream.of(earlier, this).forEach(some -> {
            some.closeInputs().forEach(both::add);
            both.dropped.addAll(some.dropped);
        });
        earlier.actions.stream()
                .filter(old -> actions.stream().noneMatch(action -> replaces(action, old)))
                .forEach(both.actions::add);
        both.actions.addAll(actions);
        earlier.compositions.stream().filter(replacesComposition().negate()).forEach(both.compositions::add);
        both.compositions.addAll(compositions);
        Set<TickEdits.Identity> replaced =
                ticks.stream().map(TickEdits.Identity::of).collect(Collectors.toSet());
        earlier.ticks.stream()
                .filter(old -> !replaced.contains(TickEdits.Identity.of(old)))
                .forEach(both.ticks::add);
        both.ticks.addAll(ticks);
        both.ticks.sort(Comparator.comparingLong(TickFields::timeNs));
        return both;
    }

    /** Returns a test of whether they replace a composition. There may be one for each of very many baskets. */
    Predicate<Composition> replacesComposition() {
        Set<Map.Entry<String, LocalDate>> given = compositions.stream()
                .map(right -> Map.entry(right.basket(), right.date()))
                .collect(Collectors.toSet());
        return old -> given.contains(Map.entry(old.basket(), old.date()));
    }

    /** Returns these without the compositions that an engine already has, so that a whole mended file may be given. */
    CorrectedInputs withoutKnownCompositions(EngineInspector engine) {
        return new CorrectedInputs(
                closes,
                actions,
                compositions.stream().filter(right -> !engine.has(right)).toList(),
                ticks,
                dropped);
    }

    static boolean replaces(CorporateAction action, CorporateAction old) {
        if (!action.id().isEmpty() && !old.id().isEmpty()) {
            return action.id().equals(old.id());
        }
        return action.exDate().equals(old.exDate())
                && action.symbol().equals(old.symbol())
                && action.type() == old.type()
                && action.basket().equals(old.basket());
    }

    /** Returns the latest engine time at which none of the prices, actions and compositions can have counted yet. */
    long beforeNs() {
        // No time zone opens a date, even on the evening before, earlier than this.
        LongStream dates = Stream.of(
                        closes.keySet().stream(),
                        actions.stream().map(CorporateAction::exDate),
                        compositions.stream().map(Composition::date))
                .flatMap(some -> some)
                .mapToLong(date -> TimeUnit.DAYS.toNanos(date.toEpochDay()) - TimeUnit.HOURS.toNanos(14));
        return LongStream.concat(dates, ticks.stream().mapToLong(tick -> TickFields.timeNs(tick) - 1))
                .min()
                .orElse(Long.MAX_VALUE);
    }

    List<ClosingPrices> closeInputs() {
        List<ClosingPrices> inputs = new ArrayList<>();
        closes.forEach((date, prices) -> {
            List<ClosingPrices.Entry> entries = prices.entrySet().stream()
                    .map(close -> new ClosingPrices.Entry(close.getKey(), close.getValue()))
                    .toList();
            inputs.addAll(ClosingPrices.inMessages(date, entries));
        });
        return inputs;
    }

    /** Returns all but the dropped inputs as messages. */
    Stream<MessageCopy> messages() {
        return Stream.concat(
                Stream.of(closeInputs(), actions, compositions)
                        .<Input>flatMap(List::stream)
                        .map(MessageCopy::of),
                ticks.stream());
    }

    private void add(ClosingPrices batch) {
        batch.entries()
                .forEach(entry -> closes.computeIfAbsent(batch.date(), date -> new TreeMap<>())
                        .put(entry.symbol(), entry.price()));
    }
}
