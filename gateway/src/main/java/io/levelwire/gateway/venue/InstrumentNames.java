package io.levelwire.gateway.venue;

import io.levelwire.codecs.wire.Symbols;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.agrona.collections.Long2ObjectHashMap;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/** Names a venue's instruments, from a user's list or from the venue's definitions. A list also selects. Not thread-safe. */
public final class InstrumentNames {
    public static final int MAX_INSTRUMENTS = 1_000_000;
    /** How many different instruments without a name are told apart. */
    public static final int MAX_UNNAMED = 10_000;

    private static final Comparator<@Nullable BigDecimal> FACTOR_ORDER = Comparator.nullsFirst(BigDecimal::compareTo);

    /**
     * A row of a user's list.
     *
     * @param id the venue's number; null to select the instrument that the venue defines under this symbol
     */
    public record Selection(
            @Nullable Long id, String symbol, @Nullable BigDecimal displayFactor) {}

    private final Long2ObjectHashMap<VenueInstrument> named = new Long2ObjectHashMap<>();
    private final Map<Long, Selection> selectedIds = new HashMap<>();
    private final Map<String, Selection> selectedSymbols = new HashMap<>();
    private final LongHashSet selectedHashes = new LongHashSet();
    private final Long2ObjectHashMap<InstrumentTerms> terms = new Long2ObjectHashMap<>();
    private final LongHashSet unnamed = new LongHashSet();

    /** Creates the names of a list. With an empty one, every instrument that the venue defines is selected. */
    public InstrumentNames(List<Selection> selections) {
        for (Selection selection : selections) {
            Long id = selection.id();
            if (id == null) {
                selectedSymbols.put(Symbols.canonical(selection.symbol()), selection);
                selectedHashes.add(caseBlindHash(selection.symbol()));
            } else {
                selectedIds.put(id, selection);
                named.put(id.longValue(), new VenueInstrument(id, selection.symbol(), selection.displayFactor()));
            }
        }
    }

    /** Returns an instrument, or null if it has no name or is not selected. */
    public @Nullable VenueInstrument find(long id) {
        return named.get(id);
    }

    /**
     * Takes a venue's definition, and returns the instrument if it is selected. That is a new object only if its symbol or
     * factor is new, so a handler can tell a repeated definition from a number that has gone to another instrument.
     *
     * @param symbol the name for ticks, such as {@code ESZ2015}
     * @param venueSymbol the venue's own name, such as {@code ESZ5}, by which a list may select it too
     */
    public @Nullable VenueInstrument define(
            long id, String symbol, String venueSymbol, @Nullable BigDecimal displayFactor) {
        Selection row = selectedIds.get(id);
        String name = row == null ? symbol : row.symbol();
        if (row == null) {
            row = selectedSymbols.getOrDefault(
                    Symbols.canonical(symbol), selectedSymbols.get(Symbols.canonical(venueSymbol)));
        }
        VenueInstrument known = named.get(id);
        if ((row == null && isSelective()) || (known == null && named.size() >= MAX_INSTRUMENTS)) {
            named.remove(id);
            terms.remove(id);
            return null;
        }
        BigDecimal factor = row == null || row.displayFactor() == null ? displayFactor : row.displayFactor();
        if (known == null
                || !known.symbol().equals(Symbols.canonical(name))
                || FACTOR_ORDER.compare(known.displayFactor(), factor) != 0) {
            known = new VenueInstrument(id, name, factor);
            named.put(id, known);
        }
        return known;
    }

    /** Tells, without allocating, whether {@link #define} could select an instrument. */
    public boolean maySelect(long id, CharSequence symbol, CharSequence venueSymbol) {
        return !isSelective()
                || named.containsKey(id)
                || selectedHashes.contains(caseBlindHash(symbol))
                || selectedHashes.contains(caseBlindHash(venueSymbol));
    }

    private static long caseBlindHash(CharSequence symbol) {
        long hash = 0;
        for (int i = 0; i < symbol.length(); i++) {
            hash = hash * 131 + (symbol.charAt(i) | 0x20);
        }
        return hash;
    }

    /** Keeps the terms of an instrument that {@link #define} has returned. */
    public void setTerms(long id, InstrumentTerms newTerms) {
        terms.put(id, newTerms);
    }

    public @Nullable InstrumentTerms terms(long id) {
        return terms.get(id);
    }

    public void forEachTerms(BiConsumer<VenueInstrument, InstrumentTerms> action) {
        terms.forEach((id, known) -> action.accept(named.get(id), known));
    }

    /** Notes that market data was left out because {@link #find} had no instrument. What a list leaves out takes no memory. */
    public void noteUnnamed(long id) {
        if (!isSelective() && unnamed.size() < MAX_UNNAMED) {
            unnamed.add(id);
        }
    }

    /** Tells whether a list selects the instruments. */
    public boolean isSelective() {
        return !selectedIds.isEmpty() || !selectedSymbols.isEmpty();
    }

    public int namedCount() {
        return named.size();
    }

    /** Returns how many instruments have had market data left out for want of a name, up to {@link #MAX_UNNAMED}. */
    public int unnamedCount() {
        return unnamed.size();
    }

    /** Returns the lowest few ids that lack a name, for a message. */
    public String someUnnamed() {
        return unnamed.stream().sorted().limit(5).map(Long::toUnsignedString).collect(Collectors.joining(", "));
    }

    /** Returns the first few symbols that have had prices but have no display factor, for a message. */
    public String somePricedWithoutFactor() {
        return named.values().stream()
                .filter(known -> known.displayFactor() == null && known.hasPrice())
                .map(VenueInstrument::symbol)
                .sorted()
                .limit(5)
                .collect(Collectors.joining(", "));
    }

    /** Keeps the names, and forgets the quotes, halts and unnamed instruments of the packets that gave them. */
    public void forgetMarketData() {
        named.replaceAll((id, known) -> new VenueInstrument(id, known.symbol(), known.displayFactor()));
        unnamed.clear();
    }
}
