package io.levelwire.gateway.client;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.machine.InputDigests;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Listing;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds out which inputs of a load an appliance has, by their {@link InputDigests digests}. */
final class LoadComparison {
    /** One command stands for about so many bytes of inputs, which bounds the engine's work for it. */
    private static final int BYTES_COMPARED = 128 * 1024;

    /** The most days of closes in one question. */
    private static final int DAYS_AT_A_TIME = 64;

    /** The inputs that one digit of an answer is about. An index is in one partition, and all else is in each. */
    private record Subject(List<Integer> items, boolean inOnePartition) {}

    private final List<byte[]> inputs;
    private final Function<List<byte[]>, List<OperatorClient.Answer>> appliance;
    private final InputDigests digests = new InputDigests();
    private final BitSet asked = new BitSet();
    private final BitSet missing = new BitSet();
    private final List<byte[]> questions = new ArrayList<>();
    private final List<Subject> subjects = new ArrayList<>();
    private long bytes;

    LoadComparison(List<byte[]> inputs, Function<List<byte[]>, List<OperatorClient.Answer>> appliance) {
        this.inputs = inputs;
        this.appliance = appliance;
    }

    /** Returns the numbers of the inputs that have to be sent, in order. */
    List<Integer> newItems() {
        Map<Integer, CorporateAction> actions = new LinkedHashMap<>();
        Map<Integer, ClosingPrices> closes = new LinkedHashMap<>();
        for (int item = 0; item < inputs.size(); item++) {
            Input input = InputDigests.decode(inputs.get(item));
            if (input instanceof IndexDefinition definition) {
                ask(digests.of(definition), List.of(new Subject(List.of(item), true)));
            } else if (input instanceof Composition composition) {
                ask(digests.of(composition), List.of(new Subject(List.of(item), false)));
            } else if (input instanceof Listing listing) {
                ask(digests.of(listing), List.of(new Subject(List.of(item), false)));
            } else if (input instanceof CorporateAction action) {
                actions.put(item, action);
            } else if (input instanceof ClosingPrices day) {
                closes.put(item, day);
            }
        }
        askAboutActions(actions, CorporateAction::exDate, digests::ofExDate);
        bySymbols(closes).forEach(this::askAboutCloses);
        flush();

        // Most ex-dates of a folder are past, and the same as a whole. The others are gone through symbol by symbol.
        actions.keySet().removeIf(item -> !missing.get(item));
        actions.keySet().forEach(missing::clear);
        askAboutActions(actions, action -> List.of(action.exDate(), action.symbol()), digests::ofActions);
        flush();
        return IntStream.range(0, inputs.size())
                .filter(item -> !asked.get(item) || missing.get(item))
                .boxed()
                .toList();
    }

    /**
     * Groups the parts of messages that have the same symbols. An engine keeps an instrument's last closes, however old, and
     * can compare only those of which it has all or none. So symbols whose closes end on different dates are in different parts.
     */
    private static Collection<Map<Integer, ClosingPrices>> bySymbols(Map<Integer, ClosingPrices> messages) {
        Map<String, LocalDate> lastDates = new HashMap<>();
        messages.values().forEach(day -> day.entries().forEach(entry -> lastDates.put(entry.symbol(), day.date())));
        Map<List<String>, Map<Integer, ClosingPrices>> groups = new LinkedHashMap<>();
        messages.forEach((item, day) -> day.entries().stream()
                .collect(Collectors.groupingBy(
                        entry -> lastDates.getOrDefault(entry.symbol(), day.date()), TreeMap::new, Collectors.toList()))
                .values()
                .forEach(part -> groups.computeIfAbsent(
                                part.stream().map(ClosingPrices.Entry::symbol).toList(), key -> new LinkedHashMap<>())
                        .put(item, new ClosingPrices(day.date(), part))));
        return groups.values();
    }

    private void askAboutActions(
            Map<Integer, CorporateAction> actions,
            Function<CorporateAction, Object> grouping,
            Function<List<CorporateAction>, byte[]> question) {
        Map<Object, Map<Integer, CorporateAction>> groups = new LinkedHashMap<>();
        actions.forEach((item, action) -> groups.computeIfAbsent(grouping.apply(action), key -> new LinkedHashMap<>())
                .put(item, action));
        groups.values()
                .forEach(group -> ask(
                        question.apply(List.copyOf(group.values())),
                        List.of(new Subject(List.copyOf(group.keySet()), false))));
    }

    private void askAboutCloses(Map<Integer, ClosingPrices> days) {
        List<Integer> items = List.copyOf(days.keySet());
        for (int from = 0; from < items.size(); from += DAYS_AT_A_TIME) {
            List<Integer> some = items.subList(from, Math.min(items.size(), from + DAYS_AT_A_TIME));
            ask(
                    digests.ofCloses(some.stream()
                            .map(item -> requireNonNull(days.get(item)))
                            .toList()),
                    some.stream().map(item -> new Subject(List.of(item), false)).toList());
        }
    }

    private void ask(byte[] question, List<Subject> about) {
        long size = about.stream()
                .flatMap(subject -> subject.items().stream())
                .mapToLong(item -> inputs.get(item).length)
                .sum();
        if (subjects.size() + about.size() > InputDigests.MAX_DIGESTS || bytes + size > BYTES_COMPARED) {
            flush();
        }
        questions.add(question);
        subjects.addAll(about);
        bytes += size;
    }

    /** What has no clear answer is sent. */
    private void flush() {
        if (questions.isEmpty()) {
            return;
        }
        List<OperatorClient.Answer> answers = appliance.apply(List.copyOf(questions));
        for (int i = 0; i < subjects.size(); i++) {
            int digit = i;
            long having = answers.stream()
                    .filter(answer -> answer.accepted() && answer.text().startsWith("1", digit))
                    .count();
            subjects.get(i).items().forEach(asked::set);
            if (having
                    < (subjects.get(i).inOnePartition()
                            ? 1
                            : answers.get(0).partition().count())) {
                subjects.get(i).items().forEach(missing::set);
            }
        }
        questions.clear();
        subjects.clear();
        bytes = 0;
    }
}
