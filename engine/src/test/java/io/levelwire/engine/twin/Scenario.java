package io.levelwire.engine.twin;

import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.refdata.ClosingPrices;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * One index and all that happens to it.
 *
 * @param reference listings, compositions and actions, in file order
 * @param events in order of arrival
 */
record Scenario(
        IndexDefinition definition,
        Days days,
        LocalDate lastDay,
        List<Input> reference,
        List<Event> events,
        Map<String, NavigableMap<LocalDate, BigDecimal>> closesBySymbol) {
    Scenario(IndexDefinition definition, Days days, LocalDate lastDay, List<Input> reference, List<Event> events) {
        this(definition, days, lastDay, reference, events, new HashMap<>());
        for (Event event : events) {
            if (event instanceof Event.Delivery delivery) {
                for (ClosingPrices.Entry entry : delivery.closes().entries()) {
                    closesBySymbol
                            .computeIfAbsent(entry.symbol(), symbol -> new TreeMap<>())
                            .put(delivery.closes().date(), entry.price());
                }
            }
        }
    }

    <T> List<T> all(Class<T> type) {
        return reference.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** Returns a symbol's closes up to a date. */
    NavigableMap<LocalDate, BigDecimal> closes(String symbol, LocalDate through) {
        return closesBySymbol.getOrDefault(symbol, new TreeMap<>()).headMap(through, true);
    }
}
