package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.codecs.sbe.DynamicallyHedgedIndexDecoder;
import io.levelwire.codecs.sbe.DynamicallyHedgedIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * As {@link CurrencyHedged}, but the amount sold follows the underlying at each close:
 * X(t) = X(m) × [U(t) S(t) / (U(m) S(m)) + Σ (U(i−1) / U(m)) × (F̃(i−1) − F̃(i)) / S(m)], over the days i since the
 * month end m, and with F̃(m) = F(m).
 *
 * @param forward the symbol of the one-month outright forward; empty to take it as equal to the spot rate
 */
public record DynamicallyHedged(IndexTerms terms, String underlying, CurrencyPair fx, String forward)
        implements DerivedDefinition {
    /**
     * The month's hedge after a close.
     *
     * @param reset the close m
     * @param mark F̃ at that close
     * @param gain Σ (U(i−1) / U(m)) × (F̃(i−1) − F̃(i)) up to that close
     */
    private record MonthToDate(DerivedClose reset, BigDecimal mark, BigDecimal gain) {
        static MonthToDate from(DerivedClose reset) {
            return new MonthToDate(reset, reset.forward(), BigDecimal.ZERO);
        }

        /** Returns the amount sold after a close, as a multiple of that at the reset. */
        BigDecimal size(DerivedClose close) {
            return reset.underlying().signum() == 0 ? BigDecimal.ONE : over(close.underlying(), reset.underlying());
        }
    }

    public DynamicallyHedged {
        underlying = InputFields.name("underlying", underlying);
        forward = MonthlyForward.symbol(forward, fx);
    }

    @Override
    public DerivedFormula formula(FormulaInputs inputs) {
        return new DerivedFormula() {
            private @Nullable MonthToDate month;
            private @Nullable DerivedClose last;

            @Override
            public Payoff payoff(DerivedClose previous, LocalDate day) {
                MonthToDate hedge = entering(day, previous);
                BigDecimal toRun = MonthlyForward.shareToRun(day, inputs);
                BigDecimal soldAtReset =
                        over(hedge.reset().level(), hedge.reset().spot());
                BigDecimal sold = times(soldAtReset, hedge.size(previous));
                return Payoff.ofRates(
                        hedge.reset(),
                        plus(times(soldAtReset, hedge.gain()), times(sold, hedge.mark())),
                        times(sold, minus(toRun, BigDecimal.ONE)),
                        soldAtReset,
                        times(sold, toRun).negate());
            }

            @Override
            public void onClose(DerivedClose close) {
                if (last != null) {
                    MonthToDate hedge = entering(close.date(), last);
                    BigDecimal points = minus(close.forward(), close.spot());
                    BigDecimal mark =
                            plus(close.spot(), times(points, MonthlyForward.shareToRun(close.date(), inputs)));
                    month = new MonthToDate(
                            hedge.reset(),
                            mark,
                            plus(hedge.gain(), times(hedge.size(last), minus(hedge.mark(), mark))));
                }
                last = close;
            }

            @Override
            public void save(StateWriter out) {
                out.optional(last, close -> close.save(out))
                        .optional(
                                month,
                                hedge -> hedge.reset()
                                        .save(out.decimal(hedge.mark()).decimal(hedge.gain())));
            }

            @Override
            public void restore(StateReader in) {
                last = in.optional(() -> DerivedClose.restore(in));
                month = in.optional(() -> {
                    BigDecimal mark = in.decimal();
                    BigDecimal gain = in.decimal();
                    return new MonthToDate(DerivedClose.restore(in), mark, gain);
                });
            }

            /** Returns the hedge with which a day starts: a new one after the base date and after a month end. */
            private MonthToDate entering(LocalDate day, DerivedClose previous) {
                return month == null || !YearMonth.from(day).equals(YearMonth.from(previous.date()))
                        ? MonthToDate.from(previous)
                        : month;
            }
        };
    }

    public static DynamicallyHedged decode(InputMessage message) {
        return message.read(
                new DynamicallyHedgedIndexDecoder(),
                in -> new DynamicallyHedged(
                        IndexTerms.decode(message, in::wrapTerms),
                        in.underlying(),
                        CurrencyPair.decode(in.fx()),
                        in.forward()));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        DynamicallyHedgedIndexEncoder out =
                new DynamicallyHedgedIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        fx.encode(out.forward(forward).fx());
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
