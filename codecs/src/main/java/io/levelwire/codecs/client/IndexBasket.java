package io.levelwire.codecs.client;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.BasketDecoder;
import io.levelwire.codecs.sbe.BasketKind;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.DecimalDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.codecs.sbe.StampDecoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What an index's level is made of at one instant: constant + Σ quantity × price × FX / divisor.
 *
 * @param sequence the latest output that it reflects
 * @param input the latest input that it reflects
 * @param date the day in progress, or else that of the last close
 * @param live false between a close and the next day's start, when an equity index has the next day's basket
 * @param priceRule {@code NULL_VAL} for a derived index
 * @param priceDecimals the places to which prices are rounded, half up, or -1
 * @param flags the level's {@link Flags}
 * @param level unrounded, and as calculated even while the index is held
 * @param baseLevel the last official close, unrounded
 * @param constant zero unless the index is derived
 * @param sources the number of the latest tick that it reflects, for each numbered source
 */
public record IndexBasket(
        String id,
        BasketKind kind,
        String currency,
        int run,
        int partition,
        long sequence,
        long input,
        long timeNs,
        LocalDate date,
        boolean live,
        PriceRule priceRule,
        int priceDecimals,
        int decimals,
        Rounding rounding,
        int flags,
        BigDecimal level,
        BigDecimal baseLevel,
        BigDecimal divisor,
        BigDecimal constant,
        List<Member> members,
        Map<Integer, Long> sources) {

    /**
     * A share, a contract, or a term of a derived index, whose symbol is the underlying's id or a rate's.
     *
     * @param currency of the price; empty in a derived index
     * @param quantity for a share, its index shares
     * @param priceInput the input that set the price, or 0 if no one input did
     * @param priceTimeNs when a tick last set or confirmed it, or 0
     * @param basePrice the price that the day began with
     * @param fxPair empty if the price needs no conversion
     * @param rollWeight null unless it is a contract
     */
    public record Member(
            String symbol,
            String currency,
            BigDecimal quantity,
            BigDecimal price,
            long priceInput,
            long priceTimeNs,
            BigDecimal basePrice,
            String fxPair,
            BigDecimal fx,
            long fxInput,
            @Nullable BigDecimal rollWeight,
            int flags) {}

    /** Returns the unrounded level at later prices and rates, by symbol and by pair. All others stay as they are here. */
    public BigDecimal levelAt(Map<String, BigDecimal> prices) {
        BigDecimal sum = BigDecimal.ZERO;
        for (Member member : members) {
            sum = sum.add(member.quantity()
                    .multiply(prices.getOrDefault(member.symbol(), member.price()))
                    .multiply(
                            member.fxPair().isEmpty()
                                    ? member.fx()
                                    : prices.getOrDefault(member.fxPair(), member.fx())));
        }
        BigDecimal value = constant.add(sum.divide(divisor, MathContext.DECIMAL128), MathContext.DECIMAL128);
        return kind == BasketKind.DERIVED ? value.max(BigDecimal.ZERO) : value;
    }

    /** Rounds a level as the index does for publication. */
    public BigDecimal round(BigDecimal unrounded) {
        return unrounded.setScale(decimals, rounding == Rounding.HALF_UP ? RoundingMode.HALF_UP : RoundingMode.DOWN);
    }

    static IndexBasket decode(DirectBuffer buffer) {
        BasketDecoder in = new BasketDecoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderDecoder());
        List<Member> members = new ArrayList<>();
        for (BasketDecoder.MembersDecoder each : in.members()) {
            members.add(new Member(
                    each.symbol(),
                    each.currency(),
                    number(each.quantity()),
                    number(each.price()),
                    each.priceInput(),
                    each.priceTime(),
                    number(each.basePrice()),
                    each.fxPair(),
                    number(each.fx()),
                    each.fxInput(),
                    Decimals.get(each.rollWeight()),
                    each.flags().getRaw()));
        }
        Map<Integer, Long> sources = new TreeMap<>();
        for (BasketDecoder.SourcesDecoder each : in.sources()) {
            sources.put((int) each.source(), each.sequence());
        }
        StampDecoder stamp = in.stamp();
        return new IndexBasket(
                in.indexId(),
                in.kind(),
                in.currency(),
                stamp.run(),
                stamp.partition(),
                stamp.sequence(),
                stamp.input(),
                stamp.time(),
                LocalDate.ofEpochDay(in.date()),
                in.live() == Bool.TRUE,
                in.priceRule(),
                in.priceDecimals(),
                in.decimals(),
                in.rounding(),
                in.flags().getRaw(),
                number(in.level()),
                number(in.baseLevel()),
                number(in.divisor()),
                number(in.constant()),
                List.copyOf(members),
                Collections.unmodifiableMap(sources));
    }

    private static BigDecimal number(DecimalDecoder decimal) {
        return requireNonNull(Decimals.get(decimal));
    }
}
