package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.DynamicParticipationIndexDecoder;
import io.levelwire.codecs.sbe.DynamicParticipationIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.function.Function;
import org.agrona.MutableDirectBuffer;

/**
 * Levers up while the underlying is below its moving average: X(t) / X(t−1) = 1 + R × (1 + L(t−1)), where
 * L = min(cap, multiplier × max(mean / U − 1, 0)). The mean includes the day's own close, and L is 0 until the window
 * is full.
 */
public record DynamicParticipation(
        IndexTerms terms, String underlying, int window, BigDecimal multiplier, BigDecimal cap)
        implements DerivedDefinition {
    public DynamicParticipation {
        underlying = InputFields.name("underlying", underlying);
        require(window >= 1 && window <= 1000, "window must be from 1 to 1000");
        require(
                InputFields.number(multiplier).signum() >= 0
                        && InputFields.number(cap).signum() >= 0,
                "multiplier and cap cannot be negative");
    }

    @Override
    public DerivedFormula formula(FormulaInputs inputs) {
        return new DerivedFormula() {
            private final Deque<BigDecimal> closes = new ArrayDeque<>();
            private BigDecimal leverage = BigDecimal.ZERO;

            @Override
            public Payoff payoff(DerivedClose previous, LocalDate day) {
                BigDecimal exposure = plus(BigDecimal.ONE, leverage);
                return Payoff.ofReturn(previous, exposure, BigDecimal.ZERO, 0).publishing(exposure);
            }

            @Override
            public void onUnderlyingClose(OfficialClose close, Map<String, BigDecimal> values) {
                closes.add(close.level());
                if (closes.size() > window) {
                    closes.remove();
                }
            }

            @Override
            public void save(StateWriter out) {
                out.decimal(leverage).each(closes, out::decimal);
            }

            @Override
            public void restore(StateReader in) {
                leverage = in.decimal();
                closes.clear();
                closes.addAll(in.list(in::decimal));
            }

            @Override
            public void onClose(DerivedClose derivedClose) {
                leverage = BigDecimal.ZERO;
                if (closes.size() == window && derivedClose.underlying().signum() > 0) {
                    BigDecimal mean = over(DecimalMath.sum(closes, Function.identity()), BigDecimal.valueOf(window));
                    BigDecimal shortfall = minus(over(mean, derivedClose.underlying()), BigDecimal.ONE)
                            .max(BigDecimal.ZERO);
                    leverage = times(multiplier, shortfall).min(cap);
                }
            }
        };
    }

    @Override
    public boolean looksBack() {
        return true;
    }

    public static DynamicParticipation decode(InputMessage message) {
        return message.read(
                new DynamicParticipationIndexDecoder(),
                in -> new DynamicParticipation(
                        IndexTerms.decode(message, in::wrapTerms),
                        in.underlying(),
                        in.window(),
                        InputFields.number(in.multiplier()),
                        InputFields.number(in.ceiling())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        DynamicParticipationIndexEncoder out =
                new DynamicParticipationIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        Decimals.put(out.window(window).multiplier(), multiplier);
        Decimals.put(out.ceiling(), cap);
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
