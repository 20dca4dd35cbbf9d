package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.codecs.sbe.HedgedIndexDecoder;
import io.levelwire.codecs.sbe.HedgedIndexEncoder;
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
 * The underlying in another currency, with its value at each month end m sold one month forward:
 * X(t) = X(m) × [U(t) S(t) / (U(m) S(m)) + (F(m) − F̃(t)) / S(m)]. The forward that is held is marked at
 * F̃(t) = S(t) + (F(t) − S(t)) × the share of the days up to the month's last business day that is still to run.
 *
 * @param forward the symbol of the one-month outright forward; empty to take it as equal to the spot rate
 */
public record CurrencyHedged(IndexTerms terms, String underlying, CurrencyPair fx, String forward)
        implements DerivedDefinition {
    public CurrencyHedged {
        underlying = InputFields.name("underlying", underlying);
        forward = MonthlyForward.symbol(forward, fx);
    }

    @Override
    public DerivedFormula formula(FormulaInputs inputs) {
        return new DerivedFormula() {
            /** The last close before this month's, or the base date. */
            private @Nullable DerivedClose reset;

            private @Nullable DerivedClose last;

            @Override
            public Payoff payoff(DerivedClose previous, LocalDate day) {
                DerivedClose m = reset == null || !YearMonth.from(day).equals(YearMonth.from(previous.date()))
                        ? previous
                        : reset;
                BigDecimal toRun = MonthlyForward.shareToRun(day, inputs);
                BigDecimal sold = over(m.level(), m.spot());
                return Payoff.ofRates(
                        m,
                        times(sold, m.forward()),
                        times(sold, minus(toRun, BigDecimal.ONE)),
                        sold,
                        times(sold, toRun).negate());
            }

            @Override
            public void save(StateWriter out) {
                out.optional(reset, derivedClose -> derivedClose.save(out))
                        .optional(last, derivedClose -> derivedClose.save(out));
            }

            @Override
            public void restore(StateReader in) {
                reset = in.optional(() -> DerivedClose.restore(in));
                last = in.optional(() -> DerivedClose.restore(in));
            }

            @Override
            public void onClose(DerivedClose derivedClose) {
                if (last == null || !YearMonth.from(derivedClose.date()).equals(YearMonth.from(last.date()))) {
                    reset = last == null ? derivedClose : last;
                }
                last = derivedClose;
            }
        };
    }

    public static CurrencyHedged decode(InputMessage message) {
        return message.read(
                new HedgedIndexDecoder(),
                in -> new CurrencyHedged(
                        IndexTerms.decode(message, in::wrapTerms),
                        in.underlying(),
                        CurrencyPair.decode(in.fx()),
                        in.forward()));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        HedgedIndexEncoder out = new HedgedIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        fx.encode(out.forward(forward).fx());
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
