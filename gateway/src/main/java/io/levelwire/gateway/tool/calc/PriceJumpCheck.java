package io.levelwire.gateway.tool.calc;

import io.levelwire.engine.equity.action.ActionTerms;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.file.csv.RowLocations;
import io.levelwire.gateway.file.folder.ActionDeduplicator;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.SymbolChanges;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Warns of a constituent's close that has moved as a split would move it, when no action accounts for that. */
public final class PriceJumpCheck {
    /** The mildest common split is 3 for 2. A day's trading on top of it can hide a few percent. */
    private static final double SUSPECT_RATIO = 1.4;

    /**
     * One suspect close.
     *
     * @param text says what moved, and gives the row that would account for it
     */
    public record PriceJump(@Nullable FileLocation location, String text) {
        public String warning() {
            return location + ": " + text;
        }
    }

    /** A company's latest close, and its actions that go ex after that, by date. */
    private static final class CompanyState {
        final Deque<CorporateAction> pending;

        @Nullable
        BigDecimal price;

        CompanyState(List<CorporateAction> actions) {
            pending = new ArrayDeque<>(actions);
        }
    }

    private final Consumer<PriceJump> jumps;
    private final SymbolChanges changes;
    private final Map<String, String> currencies = new HashMap<>();
    private final Set<String> constituents = new HashSet<>();
    private final Map<String, List<CorporateAction>> actions;
    private final Map<String, CompanyState> companies = new HashMap<>();

    public PriceJumpCheck(IndexFolder folder, Consumer<PriceJump> jumps) {
        this.jumps = jumps;
        folder.values(Composition.class)
                .forEach(composition ->
                        composition.constituents().forEach(constituent -> constituents.add(constituent.symbol())));
        changes = new SymbolChanges(folder.values(CorporateAction.class));
        actions = folder.values(CorporateAction.class)
                .filter(new ActionDeduplicator())
                .sorted(Comparator.comparing(CorporateAction::exDate))
                .collect(Collectors.groupingBy(action -> changes.on(LocalDate.MAX, action)));
        changes.completed(folder.values(Listing.class))
                .values()
                .forEach(listing -> currencies.put(listing.symbol(), listing.currency()));
        folder.values(CorporateAction.class)
                .forEach(action -> constituents.add(action.terms().other()));
    }

    /** Looks at some of a date's closes. Dates must come in order. */
    public void onCloses(ClosingPrices closes, RowLocations rows) {
        for (ClosingPrices.Entry entry : closes.entries()) {
            if (!constituents.contains(entry.symbol())) {
                continue;
            }
            CompanyState company = companies.computeIfAbsent(
                    changes.on(LocalDate.MAX, entry.symbol(), closes.date()),
                    symbol -> new CompanyState(actions.getOrDefault(symbol, List.of())));
            BigDecimal before = company.price;
            company.price = entry.price();
            double expected = before == null ? Double.NaN : before.doubleValue();
            while (!company.pending.isEmpty()
                    && !company.pending.getFirst().exDate().isAfter(closes.date())) {
                expected = after(company.pending.removeFirst(), expected);
            }
            if (before == null || before.signum() <= 0 || entry.price().signum() <= 0) {
                continue;
            }
            double ratio = expected / entry.price().doubleValue();
            if (ratio >= SUSPECT_RATIO || (ratio > 0 && ratio <= 1 / SUSPECT_RATIO)) {
                jumps.accept(new PriceJump(rows.of(entry.symbol()), describe(entry, before, closes.date(), ratio)));
            }
        }
    }

    /** Returns the price that an action leaves, or NaN if it could explain any. */
    private double after(CorporateAction action, double price) {
        ActionTerms terms = action.terms();
        double ratio = terms.held() == null || terms.received() == null
                ? 0
                : terms.received().doubleValue() / terms.held().doubleValue();
        return switch (action.type()) {
            case SPLIT -> price / ratio;
            case STOCK_DIVIDEND, TREASURY_DIVIDEND -> price / (1 + ratio);
            case DIVIDEND, SPECIAL_DIVIDEND -> price - cash(action);
            case SHARES, FREE_FLOAT, DIVIDEND_CORRECTION, RENAME -> price;
            default -> Double.NaN;
        };
    }

    /** Returns NaN for an amount that may be in another currency than the price. */
    private double cash(CorporateAction dividend) {
        ActionTerms terms = dividend.terms();
        if (!terms.currency().isEmpty() && !terms.currency().equals(currencies.get(dividend.symbol()))) {
            return Double.NaN;
        }
        return terms.amount() == null ? 0 : terms.amount().doubleValue();
    }

    private static String describe(ClosingPrices.Entry close, BigDecimal before, LocalDate date, double ratio) {
        double larger = Math.max(ratio, 1 / ratio);
        long many = larger < 1.75 ? 3 : Math.round(larger);
        long few = larger < 1.75 ? 2 : 1;
        long held = ratio > 1 ? few : many;
        long received = ratio > 1 ? many : few;
        StringWriter row = new StringWriter();
        new CsvOutput(row)
                .plain(date.toString())
                .text(close.symbol())
                .plain("split")
                .plain("")
                .plain(Long.toString(held))
                .plain(Long.toString(received))
                .endRow();
        return close.symbol() + " goes from " + before.toPlainString() + " to "
                + close.price().toPlainString()
                + " on " + date + ", which looks like a missing split of " + received + " for " + held
                + "; if it is one, add this row to actions.csv (date,symbol,type,amount,held,new): "
                + row.toString().strip();
    }
}
