package io.levelwire.engine.equity.basket;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One constituent of one index. Its price is the index's own: a net and a price series adjust it differently. */
public final class Holding {
    /** What an action did to the price, kept for a close that is dated before the ex-date and arrives after it. */
    public record Adjustment(LocalDate exDate, Entitlement entitlement) {}

    /** The trading days that a spun-off company has left in the index, and the input of its spin-off. */
    public record PendingRemoval(int tradingDays, long input) {}

    /** A change in shares outstanding that waits for a date. It is a ratio, so that a split meanwhile carries through. */
    public record PendingShares(BigDecimal ratio, LocalDate from, boolean keepsWeight, long input) {}

    public final Instrument instrument;
    public BigDecimal shares;
    public BigDecimal freeFloat = BigDecimal.ONE;
    public BigDecimal capFactor = BigDecimal.ONE;

    /** The latest close, adjusted for the actions since. */
    public BigDecimal price = BigDecimal.ZERO;

    /** The date of the close behind {@link #price}. */
    public LocalDate priceDate = LocalDate.MIN;

    public List<Adjustment> adjustments = List.of();

    /** The constituent that it was spun off from since the last composition, or empty. */
    public String parent = "";

    public @Nullable PendingRemoval pendingRemoval;

    public @Nullable PendingShares pendingShares;

    /** Creates a holding that has no price yet. */
    public Holding(Instrument instrument, BigDecimal shares) {
        this.instrument = instrument;
        this.shares = shares;
    }

    public String symbol() {
        return instrument.symbol();
    }

    public BigDecimal indexShares() {
        return times(times(shares, freeFloat), capFactor);
    }

    public void setIndexShares(BigDecimal indexShares) {
        shares = over(indexShares, times(freeFloat, capFactor));
    }

    /** Takes a close, and adjusts it by the actions that have gone ex since its date. */
    public void setClose(ClosingPrice close) {
        priceDate = close.date();
        price = close.price();
        if (!adjustments.isEmpty()) {
            adjustments = adjustments.stream()
                    .filter(adjustment -> adjustment.exDate().isAfter(priceDate))
                    .toList();
            adjustments.forEach(adjustment ->
                    price = adjustment.entitlement().exPrice(price).max(BigDecimal.ZERO));
        }
    }

    /** Returns its price and where that is from. */
    public PriceObservation observation() {
        ClosingPrice close = instrument.closeOn(priceDate);
        PriceObservation.Basis basis = !adjustments.isEmpty()
                ? PriceObservation.Basis.ADJUSTED_CLOSE
                : close == null ? PriceObservation.Basis.DERIVED : PriceObservation.Basis.CLOSE;
        return new PriceObservation(
                symbol(),
                price,
                basis,
                close == null ? 0 : close.input(),
                0,
                priceDate.equals(LocalDate.MIN) ? null : priceDate,
                0);
    }

    public void copyPrice(Holding from) {
        price = from.price;
        priceDate = from.priceDate;
        adjustments = from.adjustments;
    }

    /** Adjusts the price alone. */
    public void adjust(LocalDate exDate, Entitlement entitlement) {
        price = entitlement.exPrice(price);
        List<Adjustment> longer = new ArrayList<>(adjustments);
        longer.add(new Adjustment(exDate, entitlement));
        adjustments = List.copyOf(longer);
    }

    void save(StateWriter out) {
        out.text(symbol())
                .decimal(shares)
                .decimal(freeFloat)
                .decimal(capFactor)
                .decimal(price)
                .date(priceDate)
                .text(parent);
        out.each(
                adjustments,
                one -> out.date(one.exDate())
                        .decimal(one.entitlement().cash())
                        .decimal(one.entitlement().partOfPrice())
                        .decimal(one.entitlement().shares()));
        out.optional(pendingRemoval, left -> out.integer(left.tradingDays()).integer(left.input()));
        out.optional(
                pendingShares,
                change -> out.decimal(change.ratio())
                        .date(change.from())
                        .flag(change.keepsWeight())
                        .integer(change.input()));
    }

    @SuppressWarnings("BigDecimalEquals") // The scale shows in outputs, so it counts.
    static Holding restore(StateReader in, InstrumentRegistry instruments) {
        Holding holding = new Holding(instruments.get(in.text()), in.decimal());
        holding.freeFloat = in.decimal();
        holding.capFactor = in.decimal();
        holding.price = in.decimal();
        holding.priceDate = in.date();
        ClosingPrice close = holding.instrument.closeOn(holding.priceDate);
        if (close != null) { // The instrument's own objects take no further memory.
            holding.priceDate = close.date();
            holding.price = close.price().equals(holding.price) ? close.price() : holding.price;
        }
        String parent = in.text();
        holding.parent = parent.isEmpty() ? "" : parent;
        holding.adjustments = List.copyOf(
                in.list(() -> new Adjustment(in.date(), new Entitlement(in.decimal(), in.decimal(), in.decimal()))));
        holding.pendingRemoval = in.optional(() -> new PendingRemoval(in.small(), in.integer()));
        holding.pendingShares = in.optional(() -> new PendingShares(in.decimal(), in.date(), in.flag(), in.integer()));
        return holding;
    }
}
