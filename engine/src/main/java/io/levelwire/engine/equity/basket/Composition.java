package io.levelwire.engine.equity.basket;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.CompositionDecoder;
import io.levelwire.codecs.sbe.CompositionEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.RandomAccess;
import java.util.Set;
import org.agrona.MutableDirectBuffer;

/**
 * A whole basket, in force from the close of its date.
 *
 * @param asOf when it was drawn up; the actions that go ex after that, and before it applies, apply to it
 * @param byWeight whether the constituents' amounts are weights, which the index turns into shares, rather than shares
 * @param keepsIndexShares whether it only updates share counts and free floats: an index that holds a constituent sets
 *     the cap factor so that the index shares in force stay the same
 */
public record Composition(
        String basket,
        LocalDate date,
        LocalDate asOf,
        boolean byWeight,
        boolean keepsIndexShares,
        List<Constituent> constituents)
        implements Input {
    /** The most constituents that a basket can have. */
    public static final int MAX_CONSTITUENTS = 50_000;

    /** The largest share count. */
    public static final BigDecimal MAX_SHARES = new BigDecimal("1e15");

    /** Room for weights that were rounded before they were written down. They are scaled to sum to 1. */
    private static final BigDecimal WEIGHT_TOLERANCE = new BigDecimal("0.005");

    /** One constituent. Its index shares are amount × free float × cap factor. */
    public record Constituent(String symbol, BigDecimal amount, BigDecimal freeFloat, BigDecimal capFactor) {
        public Constituent {
            // Thousands of baskets can name one share.
            symbol = InputFields.symbol(symbol).intern();
            require(
                    InputFields.number(amount).signum() > 0 && amount.compareTo(MAX_SHARES) <= 0,
                    "shares or weight must be above zero, and at most 1e15");
            require(
                    InputFields.number(freeFloat).signum() > 0 && InputFields.isFraction(freeFloat),
                    "free_float must be above 0 and at most 1");
            require(
                    InputFields.number(capFactor).signum() > 0 && capFactor.compareTo(MAX_SHARES) <= 0,
                    "cap_factor must be above zero");
        }

        @SuppressWarnings("BigDecimalEquals") // The scale must come back too.
        private StateWriter save(StateWriter out) {
            boolean hasFactors = !freeFloat.equals(BigDecimal.ONE) || !capFactor.equals(BigDecimal.ONE);
            out.text(symbol).decimal(amount).flag(hasFactors);
            return hasFactors ? out.decimal(freeFloat).decimal(capFactor) : out;
        }

        private static Constituent restore(StateReader in) {
            String symbol = in.text();
            BigDecimal amount = in.decimal();
            return in.flag()
                    ? new Constituent(symbol, amount, in.decimal(), in.decimal())
                    : new Constituent(symbol, amount, BigDecimal.ONE, BigDecimal.ONE);
        }
    }

    /** Creates a composition that is drawn up for its own date. */
    public Composition(String basket, LocalDate date, boolean byWeight, List<Constituent> constituents) {
        this(basket, date, date, byWeight, constituents);
    }

    /** Creates a composition that sets new index shares. */
    public Composition(
            String basket, LocalDate date, LocalDate asOf, boolean byWeight, List<Constituent> constituents) {
        this(basket, date, asOf, byWeight, false, constituents);
    }

    public Composition {
        require(!byWeight || !keepsIndexShares, "keep_index_shares needs a basket that is given by shares");
        require(!InputFields.date(asOf).isAfter(date), "as_of is after the composition's date");
        basket = InputFields.name("the basket", basket);
        InputFields.date(date);
        constituents = constituents instanceof PackedConstituents ? constituents : List.copyOf(constituents);
        require(!constituents.isEmpty(), "the basket has no member");
        if (constituents.size() > MAX_CONSTITUENTS) {
            throw new RefusalException(
                    RefusalReason.LIMIT, "the basket has more than " + MAX_CONSTITUENTS + " members");
        }
        Set<String> seen = new HashSet<>();
        for (Constituent constituent : constituents) {
            if (!seen.add(constituent.symbol())) {
                throw new RefusalException(
                        RefusalReason.INCONSISTENT,
                        constituent.symbol() + " is in the basket twice",
                        0,
                        constituent.symbol());
            }
        }
        BigDecimal total = DecimalMath.sum(constituents, Constituent::amount);
        if (byWeight && minus(total, BigDecimal.ONE).abs().compareTo(WEIGHT_TOLERANCE) > 0) {
            throw new RefusalException(
                    RefusalReason.OUT_OF_RANGE,
                    "the weights of " + basket + " on " + date + " sum to " + total.toPlainString() + ", not 1");
        }
    }

    /** Returns an equal composition that takes a fraction of the heap, and is slower to read. */
    public Composition packed() {
        return constituents instanceof PackedConstituents
                ? this
                : new Composition(basket, date, asOf, byWeight, keepsIndexShares, new PackedConstituents(constituents));
    }

    public void save(StateWriter out) {
        out.text(basket)
                .date(date)
                .date(asOf)
                .flag(byWeight)
                .flag(keepsIndexShares)
                .each(constituents, constituent -> constituent.save(out));
    }

    public static Composition restore(StateReader in) {
        return new Composition(
                in.text(), in.date(), in.date(), in.flag(), in.flag(), in.list(() -> Constituent.restore(in)));
    }

    public static Composition decode(InputMessage message) {
        return message.read(new CompositionDecoder(), in -> {
            List<Constituent> constituents = new ArrayList<>();
            in.members()
                    .forEach(entry -> constituents.add(new Constituent(
                            entry.symbol(),
                            InputFields.number(entry.amount()),
                            InputFields.number(entry.freeFloat()),
                            InputFields.number(entry.capFactor()))));
            return new Composition(
                    in.basket(),
                    InputFields.date(in.date()),
                    InputFields.date(in.asOf()),
                    InputFields.flag(in.byWeight()),
                    in.keepsIndexShares() != Bool.NULL_VAL && InputFields.flag(in.keepsIndexShares()),
                    constituents);
        });
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        CompositionEncoder out = new CompositionEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        CompositionEncoder.MembersEncoder entries = out.basket(basket)
                .date(InputFields.epochDay(date))
                .asOf(InputFields.epochDay(asOf))
                .byWeight(InputFields.flag(byWeight))
                .keepsIndexShares(InputFields.flag(keepsIndexShares))
                .membersCount(constituents.size());
        for (Constituent constituent : constituents) {
            Decimals.put(
                    entries.next()
                            .putSymbol(InputFields.symbolBytes(constituent.symbol()), 0)
                            .amount(),
                    constituent.amount());
            Decimals.put(entries.freeFloat(), constituent.freeFloat());
            Decimals.put(entries.capFactor(), constituent.capFactor());
        }
        return out.limit();
    }

    /** The constituents of a composition that is seldom read, in about 16 bytes each. Each read decodes one anew. */
    private static final class PackedConstituents extends AbstractList<Constituent> implements RandomAccess {
        private final byte[] bytes;
        private final int[] ends;

        PackedConstituents(List<Constituent> constituents) {
            StateWriter out = new StateWriter();
            ends = new int[constituents.size()];
            for (int i = 0; i < ends.length; i++) {
                ends[i] = constituents.get(i).save(out).length();
            }
            bytes = out.toBytes();
        }

        @Override
        public Constituent get(int index) {
            StateReader in = new StateReader(Arrays.copyOfRange(bytes, index == 0 ? 0 : ends[index - 1], ends[index]));
            return Constituent.restore(in);
        }

        @Override
        public int size() {
            return ends.length;
        }
    }
}
