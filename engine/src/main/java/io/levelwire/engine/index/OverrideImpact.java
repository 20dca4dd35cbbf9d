package io.levelwire.engine.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.definition.LevelPrecision;
import io.levelwire.engine.output.PublishedLevel;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an operator's price for a constituent would do to the levels. To work it out changes nothing. */
public final class OverrideImpact {
    /** A price is plausible this near to the present one; or to the last close, as one that mends a bad print is. */
    private static final int PLAUSIBLE_PERCENT = 20;

    /** The most moves that are worked out, since ticks wait meanwhile, and the room for them in an answer. */
    private static final int MAX_MOVES = 1000;

    private static final int MAX_MOVES_BYTES = 600;

    private record Move(Index index, double from, double to) {
        double ratio() {
            return from == 0 ? 0 : (to - from) / Math.abs(from);
        }
    }

    private final String symbol;
    private final BigDecimal price;
    private final Map<Index, Move> moves = new LinkedHashMap<>();
    private @Nullable PriceExposure reference;
    private boolean isPartial;

    public OverrideImpact(IndexRegistry indices, String symbol, BigDecimal price) {
        this.symbol = symbol;
        this.price = price;
        indices.trading().takeWhile(index -> !isPartial).forEach(this::visit);
    }

    /** Returns why the price is implausible, or null if it is not. */
    public @Nullable String doubt() {
        if (reference == null || isNear(reference.current()) || isNear(reference.carried())) {
            return null;
        }
        return figure(price) + " is implausible for " + symbol + ": it is over " + PLAUSIBLE_PERCENT
                + "% from both its present price, " + figure(reference.current()) + ", and its last close, "
                + figure(reference.carried());
    }

    /** Returns a line for each index's move, the largest first, and one that counts those for which there is no room. */
    public List<String> moves() {
        List<Move> largestFirst = new ArrayList<>(moves.values());
        largestFirst.sort(Comparator.comparingDouble(move -> -Math.abs(move.ratio())));
        List<String> lines = new ArrayList<>();
        int bytes = 0;
        for (Move move : largestFirst) {
            String line = describe(move);
            bytes += line.getBytes(UTF_8).length + 2;
            if (bytes > MAX_MOVES_BYTES) {
                int left = moves.size() - lines.size();
                lines.add(
                        isPartial
                                ? "and more than " + left + " other indices"
                                : "and " + left + " more, by no more than these");
                break;
            }
            lines.add(line);
        }
        return lines;
    }

    private void visit(Index index) {
        if (index.liveState == null) {
            return;
        }
        Move underlying = moves.get(index.source);
        PriceExposure exposure = index.exposureTo(symbol, index.liveState);
        if (underlying == null && exposure == null) {
            return;
        }
        if (moves.size() == MAX_MOVES) {
            isPartial = true;
            return;
        }
        double from = index.level().value();
        if (exposure != null) {
            reference = reference == null ? exposure : reference;
            double change = DecimalMath.toDouble(DecimalMath.minus(price, exposure.current()));
            moves.put(index, new Move(index, from, from + change * exposure.pointsPerUnit()));
        } else if (underlying != null) {
            moves.put(index, new Move(index, from, index.levelOn(underlying.to())));
        }
    }

    private boolean isNear(BigDecimal known) {
        return price.subtract(known)
                        .abs()
                        .scaleByPowerOfTen(2)
                        .compareTo(known.abs().multiply(BigDecimal.valueOf(PLAUSIBLE_PERCENT)))
                <= 0;
    }

    private static String describe(Move move) {
        LevelPrecision precision = move.index().terms.precision();
        long from = precision.scaled(Math.max(0, move.from()));
        long to = precision.scaled(Math.max(0, move.to()));
        String line = move.index().terms.id() + ": " + level(from, precision) + " to " + level(to, precision);
        if (from > 0 && to != PublishedLevel.NONE) {
            BigDecimal percent = BigDecimal.valueOf(to - from)
                    .scaleByPowerOfTen(2)
                    .divide(BigDecimal.valueOf(from), 2, RoundingMode.HALF_UP);
            line += " (" + (percent.signum() > 0 ? "+" : "") + percent.toPlainString() + "%)";
        }
        return line + ((move.index().level().flags() & Flags.HELD) != 0 ? ", once it is released" : "");
    }

    private static String level(long scaled, LevelPrecision precision) {
        return scaled == PublishedLevel.NONE
                ? "out of range"
                : BigDecimal.valueOf(scaled, precision.decimals()).toPlainString();
    }

    private static String figure(BigDecimal value) {
        return value.setScale(Prices.DECIMALS, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }
}
