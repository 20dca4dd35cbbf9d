package io.levelwire.engine.twin;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;

import io.levelwire.engine.derived.CurrencyConverted;
import io.levelwire.engine.derived.CurrencyHedged;
import io.levelwire.engine.derived.Decrement;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.derived.DynamicParticipation;
import io.levelwire.engine.derived.DynamicallyHedged;
import io.levelwire.engine.derived.FairValue;
import io.levelwire.engine.derived.InterestRate;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.derived.Quanto;
import io.levelwire.engine.derived.RiskControl;
import io.levelwire.engine.derived.TotalReturn;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Each derived type as the methodology writes it, on the twin of its underlying. */
final class DerivedTwin implements Twin {
    private static final MathContext DIGITS = new MathContext(70);

    /** Rates are a few percent, so a series in them has converged after this many terms. */
    private static final int SERIES_TERMS = 40;

    private final Scenario scenario;
    private final DerivedDefinition index;
    private final Twin underlying;
    private final LocalDate underlyingBase;
    private final LocalDate baseDate;
    private final Days days;
    private final Map<LocalDate, BigDecimal> closes = new HashMap<>();
    private final Map<LocalDate, BigDecimal> growths = new HashMap<>();
    private final Map<LocalDate, BigDecimal> exposures = new HashMap<>();

    DerivedTwin(Scenario scenario, DerivedDefinition index, Twin underlying, LocalDate underlyingBase) {
        this.scenario = scenario;
        this.index = index;
        this.underlying = underlying;
        this.underlyingBase = underlyingBase;
        days = scenario.days();
        baseDate = index.terms().baseDate();
        closes.put(baseDate, index.terms().baseLevel());
        for (LocalDate day : openDays(baseDate.plusDays(1), scenario.lastDay())) {
            BigDecimal level = index instanceof FairValue ? fairClose(day) : underlying.close(day);
            closes.put(day, level(day, level, fixing(day), forwardFixing(day)));
        }
    }

    @Override
    public BigDecimal close(LocalDate day) {
        return closes.get(day);
    }

    @Override
    public BigDecimal live(LocalDate day, TickHistory seen) {
        BigDecimal spot = seen.rate(FamilyScenarios.PAIR).orElseGet(() -> fixing(day.minusDays(1)));
        BigDecimal forward = seen.rate(forwardSymbol()).orElseGet(() -> spot.add(forwardPoints(days.shift(day, -1))));
        return level(day, underlying.live(day, seen), spot, forward);
    }

    private BigDecimal level(LocalDate day, BigDecimal u, BigDecimal spot, BigDecimal forward) {
        if (index instanceof FairValue) {
            return Exact.divide(close(baseDate).multiply(u), fairClose(baseDate));
        }
        if (index instanceof CurrencyHedged || index instanceof DynamicallyHedged) {
            return hedged(day, u, spot, forward).round(DIGITS);
        }
        LocalDate previous = days.shift(day, -1);
        BigDecimal r = Exact.divide(u, underlying.close(previous)).subtract(ONE);
        BigDecimal level = close(previous).multiply(ratio(day, r, Exact.divide(spot, fixing(previous))));
        if (index instanceof Decrement decrement) {
            level = level.subtract(over(decrement.points().multiply(calendarDays(day)), 365));
        }
        return level.max(ZERO).round(DIGITS);
    }

    /** Returns X(t) / X(t−1). */
    private BigDecimal ratio(LocalDate day, BigDecimal r, BigDecimal fxRatio) {
        LocalDate previous = days.shift(day, -1);
        if (index instanceof TotalReturn total) {
            return r.add(growths.computeIfAbsent(day, date -> cashGrowth(total, date)));
        } else if (index instanceof Quanto) {
            return ONE.add(r.multiply(fxRatio));
        } else if (index instanceof CurrencyConverted) {
            return ONE.add(r).multiply(fxRatio);
        } else if (index instanceof Decrement decrement) {
            return ONE.add(r).subtract(over(decrement.percent().multiply(calendarDays(day)), 100 * 365));
        } else if (index instanceof DynamicParticipation dynamic) {
            return ONE.add(r.multiply(ONE.add(leverage(dynamic, previous))));
        } else if (index instanceof Leveraged leveraged) {
            return funded(leveraged.factor(), r, leveraged.rate(), day);
        }
        RiskControl risk = (RiskControl) index;
        BigDecimal withCash =
                funded(exposures.computeIfAbsent(previous, date -> exposure(risk, date)), r, risk.rate(), day);
        // An excess return is the total return less that of cash.
        return risk.excess()
                ? withCash.subtract(funded(ZERO, r, risk.rate(), day)).add(ONE)
                : withCash;
    }

    private BigDecimal cashGrowth(TotalReturn total, LocalDate day) {
        BigDecimal rate = rate(total.rate(), day);
        BigDecimal delta = accrualDays(total.rate(), day);
        return switch (total.convention()) {
            case TBILL ->
                power(
                        Exact.divide(ONE, ONE.subtract(over(rate.multiply(BigDecimal.valueOf(91)), 360))),
                        over(delta, 91));
            case CDI -> power(ONE.add(rate), over(ONE, 252));
            default -> ONE.add(over(rate.multiply(delta), 360));
        };
    }

    private BigDecimal funded(BigDecimal exposure, BigDecimal r, InterestRate interest, LocalDate day) {
        BigDecimal accrued =
                interest == null ? ZERO : over(rate(interest, day).multiply(accrualDays(interest, day)), 360);
        return ONE.add(exposure.multiply(r)).add(ONE.subtract(exposure).multiply(accrued));
    }

    private BigDecimal leverage(DynamicParticipation dynamic, LocalDate day) {
        LocalDate first = days.shift(day, 1 - dynamic.window());
        if (first.isBefore(underlyingBase)) {
            return ZERO;
        }
        BigDecimal sum = openDays(first, day).stream().map(underlying::close).reduce(ZERO, BigDecimal::add);
        BigDecimal shortfall =
                Exact.divide(over(sum, dynamic.window()), underlying.close(day)).subtract(ONE);
        return dynamic.cap().min(dynamic.multiplier().multiply(shortfall.max(ZERO)));
    }

    private BigDecimal exposure(RiskControl risk, LocalDate day) {
        LocalDate lagged = days.shift(day, -risk.lagDays());
        BigDecimal variance = variance(risk, risk.shortDecay(), lagged).max(variance(risk, risk.longDecay(), lagged));
        return risk.cap().min(Exact.divide(risk.target(), variance.sqrt(DIGITS)));
    }

    private BigDecimal variance(RiskControl risk, BigDecimal decay, LocalDate day) {
        if (!day.isAfter(underlyingBase)) {
            return risk.target().pow(2);
        }
        LocalDate previous = days.shift(day, -1);
        // The method defines a log return as a double.
        BigDecimal r =
                Exact.divide(underlying.close(day), underlying.close(previous)).subtract(ONE);
        BigDecimal yearly = new BigDecimal(StrictMath.log1p(Double.parseDouble(r.toString())))
                .pow(2)
                .multiply(BigDecimal.valueOf(252));
        return decay.multiply(variance(risk, decay, previous))
                .add(ONE.subtract(decay).multiply(yearly), DIGITS);
    }

    private BigDecimal hedged(LocalDate day, BigDecimal u, BigDecimal spot, BigDecimal forward) {
        LocalDate monthEnd = days.shift(day.withDayOfMonth(1), -1);
        LocalDate m = monthEnd.isBefore(baseDate) ? baseDate : monthEnd;
        BigDecimal unhedged = Exact.divide(u.multiply(spot), underlying.close(m).multiply(fixing(m)));
        BigDecimal gain = ZERO;
        BigDecimal mark = forwardFixing(m);
        for (LocalDate i : openDays(m.plusDays(1), day)) {
            BigDecimal next = i.equals(day) ? marked(i, spot, forward) : marked(i, fixing(i), forwardFixing(i));
            BigDecimal size = index instanceof DynamicallyHedged
                    ? Exact.divide(underlying.close(days.shift(i, -1)), underlying.close(m))
                    : ONE;
            gain = gain.add(size.multiply(mark.subtract(next)));
            mark = next;
        }
        return close(m).multiply(unhedged.add(Exact.divide(gain, fixing(m))));
    }

    private BigDecimal marked(LocalDate day, BigDecimal spot, BigDecimal forward) {
        int last = days.shift(day.plusMonths(1).withDayOfMonth(1), -1).getDayOfMonth();
        return spot.add(over(forward.subtract(spot).multiply(BigDecimal.valueOf(last - day.getDayOfMonth())), last));
    }

    private BigDecimal fairClose(LocalDate day) {
        return ((FuturesTwin) underlying)
                .closeWith(day, symbol -> scenario.closes(symbol + "@FV", day).getOrDefault(day, ONE));
    }

    private BigDecimal fixing(LocalDate day) {
        return scenario.closes(FamilyScenarios.PAIR, day).lastEntry().getValue();
    }

    private BigDecimal forwardFixing(LocalDate day) {
        return fixing(day).add(forwardPoints(day));
    }

    /** A missing forward keeps its last forward points. */
    private BigDecimal forwardPoints(LocalDate day) {
        BigDecimal forward = scenario.closes(forwardSymbol(), day).get(day);
        if (forward != null) {
            return forward.subtract(fixing(day));
        }
        return day.isAfter(baseDate) ? forwardPoints(days.shift(day, -1)) : ZERO;
    }

    private String forwardSymbol() {
        return index.forward();
    }

    private BigDecimal rate(InterestRate interest, LocalDate day) {
        return over(
                scenario.closes(interest.symbol(), days.shift(day, -interest.lagDays()))
                        .lastEntry()
                        .getValue()
                        .add(interest.spread()),
                100);
    }

    private BigDecimal accrualDays(InterestRate interest, LocalDate day) {
        return interest.perBusinessDay() ? ONE : calendarDays(day);
    }

    private BigDecimal calendarDays(LocalDate day) {
        return BigDecimal.valueOf(ChronoUnit.DAYS.between(days.shift(day, -1), day));
    }

    private List<LocalDate> openDays(LocalDate first, LocalDate last) {
        return first.datesUntil(last.plusDays(1)).filter(days::isOpen).toList();
    }

    /** Returns x^p for an x near 1, by the binomial series. */
    private static BigDecimal power(BigDecimal x, BigDecimal p) {
        BigDecimal sum = ONE;
        BigDecimal term = ONE;
        for (int k = 0; k < SERIES_TERMS; k++) {
            term = over(term.multiply(p.subtract(BigDecimal.valueOf(k))).multiply(x.subtract(ONE)), k + 1);
            sum = sum.add(term, DIGITS);
        }
        return sum;
    }

    private static BigDecimal over(BigDecimal a, int b) {
        return Exact.divide(a, BigDecimal.valueOf(b));
    }
}
