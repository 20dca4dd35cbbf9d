package io.levelwire.gateway.load;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.derived.InterestRate;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.futures.CommodityLeg;
import io.levelwire.engine.futures.ContractChain;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.sequencer.TickFields;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.agrona.collections.LongHashSet;

/** The closes and ticks that some indices can read. A folder may have those of thousands of other instruments. */
public final class PricesInUse {
    private final Set<String> symbols = new HashSet<>();
    private final List<ContractChain> chains = new ArrayList<>();
    private final Map<String, Boolean> verdicts = new HashMap<>();
    private final LongHashSet keys = new LongHashSet();
    private final boolean readsTicks;

    /** Works them out from definitions, compositions and actions. Other inputs are passed over. */
    public PricesInUse(List<? extends Input> references) {
        Map<String, Set<String>> linked = new HashMap<>();
        Set<String> baskets = new HashSet<>();
        for (Input input : references) {
            if (input instanceof EquityDefinition equity) {
                baskets.add(equity.basket());
            } else if (input instanceof FuturesDefinition futures) {
                futures.legs().forEach(leg -> add(leg, futures.terms().baseDate()));
            } else if (input instanceof DerivedDefinition derived) {
                symbols.add(derived.forward());
                Stream.ofNullable(derived.rate()).map(InterestRate::symbol).forEach(symbols::add);
            } else if (input instanceof CorporateAction action
                    && !action.terms().other().isEmpty()) {
                linked.computeIfAbsent(action.symbol(), symbol -> new HashSet<>())
                        .add(action.terms().other());
                linked.computeIfAbsent(action.terms().other(), symbol -> new HashSet<>())
                        .add(action.symbol());
            }
        }
        Deque<String> shares = new ArrayDeque<>();
        for (Input input : references) {
            if (input instanceof Composition composition && baskets.contains(composition.basket())) {
                composition.constituents().forEach(member -> shares.add(member.symbol()));
            }
        }
        // A spin-off, a merger or a change of symbol brings in a share that no composition names.
        while (!shares.isEmpty()) {
            String share = shares.remove();
            if (keys.add(Symbols.key(share))) {
                symbols.add(share);
                shares.addAll(linked.getOrDefault(share, Set.of()));
            }
        }
        readsTicks =
                references.stream().anyMatch(input -> input instanceof IndexDefinition index && index.closesOnTicks());
    }

    /** Tells whether a symbol's closes can count. Every currency pair can, by way of a cross, and so can a factor. */
    public boolean hasCloses(String symbol) {
        return verdicts.computeIfAbsent(
                symbol,
                unused -> symbols.contains(symbol)
                        || symbol.contains("/")
                        || symbol.contains("@")
                        || chains.stream().anyMatch(chain -> chain.names(symbol)));
    }

    /** Tells whether it has every share that another has. */
    public boolean hasSharesOf(PricesInUse other) {
        return symbols.containsAll(other.symbols);
    }

    /** Returns the entries that can count. */
    public ClosingPrices of(ClosingPrices closes) {
        return new ClosingPrices(
                closes.date(),
                closes.entries().stream()
                        .filter(entry -> hasCloses(entry.symbol()))
                        .toList());
    }

    /** Tells whether any close can be made of ticks. */
    public boolean readsTicks() {
        return readsTicks;
    }

    /** Tells whether a tick can reach a close. */
    public boolean has(JournalEntry tick) {
        return readsTicks && keys.contains(TickFields.key(tick));
    }

    private void add(CommodityLeg leg, LocalDate baseDate) {
        symbols.add(leg.supply());
        ContractChain chain = leg.chain();
        if (!chains.contains(chain)) {
            chains.add(chain);
        }
        keys.add(Symbols.key(chain.root()));
        YearMonth first = YearMonth.from(baseDate).minusYears(2);
        for (YearMonth month = chain.after(first); month.isBefore(first.plusYears(100)); month = chain.after(month)) {
            for (int digits : new int[] {1, 2, 4}) {
                keys.add(Symbols.key(chain.symbol(month, digits)));
            }
        }
    }
}
