package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.PriceObservation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** A {@link FxConversion} on live rates. A tick sets one cell, by which the subtotals in its currency are read. */
public final class LiveFx {
    /** Lifts a factor that is a tie on paper, and a few bits short of it in binary, over the tie. */
    private static final double TIE_LIFT = 1 + 0x1p-51;

    /** Where its factor and flags are in {@link LevelCells#details}. */
    final int rateCell;

    private final CellArray details;
    private final List<FxPairRate> instrumentPrices = new ArrayList<>();

    /** The pair itself and then, if it can be crossed, its two legs; each followed by its inverse. None from pence to pounds. */
    private final FxPairRate[] pairs;

    private final double roundingScale;

    /** Other than 1 for a minor currency that follows its major currency's pairs. */
    private final double unitScale;

    private final List<LevelChangeListener> listeners = new ArrayList<>();

    LiveFx(FxConversion wanted, IntradayState intraday, long maxAgeNs, InstrumentRegistry instruments) {
        FxConversion conversion = wanted.asQuoted(intraday.day().date().minusDays(1), instruments);
        unitScale = StrictMath.pow(10, wanted.exponentOver(conversion));
        details = intraday.levelCells.details;
        rateCell = details.open(LevelCells.CONVERSION_CELLS);
        roundingScale = conversion.decimals() == DecimalMath.UNROUNDED ? 0 : StrictMath.pow(10, conversion.decimals());
        String stateId = wanted.from() + " " + wanted.to() + " " + conversion.fixing() + " " + conversion.decimals()
                + " " + maxAgeNs;
        List<String> ends = new ArrayList<>(List.of(conversion.from(), conversion.to()));
        if (conversion.canCross()) {
            ends.addAll(List.of(conversion.from(), FxConversion.DOLLAR, FxConversion.DOLLAR, conversion.to()));
        }
        boolean isConstant = conversion.from().equals(conversion.to());
        for (int i = 0; !isConstant && i < ends.size(); i++) {
            String base = ends.get(i);
            String quote = ends.get(i ^ 1);
            ClosingPrice fixing =
                    conversion.fixing(base, quote, intraday.day().date().minusDays(1), instruments);
            double carried = fixing == null ? Double.NaN : DecimalMath.toDouble(fixing.price());
            instrumentPrices.add(
                    new FxPairRate(Symbols.key(base + "/" + quote), intraday, maxAgeNs, carried, this, stateId));
        }
        pairs = instrumentPrices.toArray(FxPairRate[]::new);
        if (isConstant) {
            details.cells[rateCell] = Double.doubleToRawLongBits(unitScale);
            details.cells[rateCell + LevelCells.CONVERSION_FLAGS] = 0;
        } else {
            recalculate();
        }
    }

    /** Follows one symbol, with no inverse and no cross. It has no value while it is flagged as carried. */
    LiveFx(String symbol, IntradayState intraday, long maxAgeNs) {
        details = intraday.levelCells.details;
        rateCell = details.open(LevelCells.CONVERSION_CELLS);
        roundingScale = 0;
        unitScale = 1;
        instrumentPrices.add(new FxPairRate(Symbols.key(symbol), intraday, maxAgeNs, 1, this, "rate " + maxAgeNs));
        pairs = instrumentPrices.toArray(FxPairRate[]::new);
        recalculate();
    }

    /** Returns the factor. */
    public double value() {
        return Double.longBitsToDouble(details.cells[rateCell]);
    }

    /** Returns the {@link Flags} of the rates behind it. */
    public int flags() {
        return (int) details.cells[rateCell + LevelCells.CONVERSION_FLAGS];
    }

    /** Asks to be told whenever the factor or its flags may have changed. */
    public void addListener(LevelChangeListener listener) {
        listeners.add(listener);
    }

    void notifyListeners() {
        for (int i = 0; i < listeners.size(); i++) {
            listeners.get(i).onLevelChange();
        }
    }

    /** Returns the factor and where it is from, given the carried one. A cross goes by its later leg. */
    public PriceObservation observation(PriceObservation carried) {
        if (pairs.length == 0) {
            return carried;
        }
        FxPairRate instrumentPrice = isDirect() ? quoted(0) : quoted(2).input > quoted(4).input ? quoted(2) : quoted(4);
        return instrumentPrice.input == 0
                ? carried.flagged(flags())
                : carried.movedTo(
                        BigDecimal.valueOf(value()),
                        PriceObservation.Basis.RATE,
                        instrumentPrice.input,
                        instrumentPrice.updatedNs(),
                        flags());
    }

    List<FxPairRate> instrumentPrices() {
        return instrumentPrices;
    }

    void recalculate() {
        double exact = isDirect() ? leg(0) : leg(2) * leg(4);
        double factor = roundingScale == 0 ? exact : Math.floor(exact * roundingScale * TIE_LIFT + 0.5) / roundingScale;
        details.cells[rateCell] = Double.doubleToRawLongBits(factor * unitScale);
        details.cells[rateCell + LevelCells.CONVERSION_FLAGS] =
                isDirect() ? quoted(0).flags() : quoted(2).flags() | quoted(4).flags();
    }

    private boolean isDirect() {
        return pairs.length <= 2 || pairs[0].hasRate() || pairs[1].hasRate();
    }

    /** Returns a pair if it has a rate, else its inverse. */
    private FxPairRate quoted(int at) {
        return pairs[pairs[at].hasRate() ? at : at + 1];
    }

    private double leg(int at) {
        FxPairRate instrumentPrice = quoted(at);

        return instrumentPrice == pairs[at] ? instrumentPrice.rate : 1 / instrumentPrice.rate;
    }
}
