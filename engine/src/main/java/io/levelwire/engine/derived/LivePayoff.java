package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.minus;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.pricing.LiveFx;
import io.levelwire.engine.pricing.LiveLevel;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Payoff} on the live underlying and live rates.
 *
 * <p>This is on the tick path. It takes a few multiplications of values that ticks keep current, so it is calculated on
 * every read. It therefore never lags its inputs, nor mixes a new rate with an old underlying.
 */
final class LivePayoff implements LiveLevel {
    private final LiveLevel underlying;
    private final @Nullable LiveFx spot;
    private final @Nullable LiveFx forward;

    /** Forward less spot at the previous close. Until the forward ticks, it is the spot rate plus these. */
    private double forwardPoints;

    private double base;
    private double constant;
    private double a;
    private double b;
    private double c;
    private double d;
    private final OutputWriter outputs;
    private int payoffFlags;

    LivePayoff(LiveLevel underlying, @Nullable LiveFx spot, @Nullable LiveFx forward, EngineContext context) {
        outputs = context.outputs();
        this.underlying = underlying;
        this.spot = spot;
        this.forward = forward;
    }

    void set(Payoff payoff, DerivedClose previous) {
        forwardPoints = DecimalMath.toDouble(minus(previous.forward(), previous.spot()));
        base = DecimalMath.toDouble(payoff.base());
        constant = DecimalMath.toDouble(payoff.constant());
        a = DecimalMath.toDouble(payoff.a());
        b = DecimalMath.toDouble(payoff.b());
        c = DecimalMath.toDouble(payoff.c());
        d = DecimalMath.toDouble(payoff.d());
        payoffFlags = payoff.flags();
    }

    @Override
    public double value() {
        return valueOn(underlying.value());
    }

    double valueOn(double underlyingLevel) {
        double growth = base == 0 ? 1 : underlyingLevel / base;
        double s = spot();
        return Math.max(0, constant + (a + c * s) * growth + (b * s + d * forward()));
    }

    /** Returns a payoff's terms at their live values, given their values at the last close. */
    List<LevelTerms.Term> parts(
            Payoff payoff,
            DerivedClose from,
            PriceObservation underlyingValue,
            @Nullable PriceObservation lastSpot,
            @Nullable PriceObservation lastForward) {
        return payoff.parts(
                from,
                underlyingValue.movedTo(
                        BigDecimal.valueOf(underlying.value()),
                        PriceObservation.Basis.DERIVED,
                        0,
                        0,
                        underlying.flags()),
                spot == null || lastSpot == null
                        ? null
                        : spot.observation(lastSpot).at(BigDecimal.valueOf(spot())),
                forward == null || lastForward == null
                        ? null
                        : forward.observation(lastForward).at(BigDecimal.valueOf(forward())));
    }

    @Override
    public int flags() {
        return payoffFlags
                | underlying.flags()
                | (spot == null ? 0 : spot.flags())
                | (forward == null ? 0 : forward.flags() & forwardFlags());
    }

    /** A forward without a tick keeps its forward points, so being carried is no flag of the level. */
    private int forwardFlags() {
        return Flags.STALE | Flags.OUTAGE | (outputs.version().has(RuleChange.FORWARDS_HAVE_GAPS) ? Flags.GAP : 0);
    }

    @Override
    public int tradedShare() {
        return underlying.tradedShare();
    }

    private double spot() {
        return spot == null ? 1 : spot.value();
    }

    private double forward() {
        return forward == null || forward.flags() == Flags.CARRIED ? spot() + forwardPoints : forward.value();
    }
}
