package io.levelwire.gateway.tool.report;

import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.derived.CurrencyPair;
import io.levelwire.engine.derived.Decrement;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.derived.InterestRate;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.derived.RiskControl;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.futures.FuturesDefinition;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.stream.Collectors;

/** Says in a few words what kind of index a definition is. */
final class IndexDescription {
    private IndexDescription() {}

    static String of(IndexDefinition index) {
        if (index instanceof EquityDefinition equity) {
            return switch (equity.dividends().returns()) {
                case NET -> "Equity, net total return";
                case GROSS -> "Equity, gross total return";
                default -> "Equity, price return";
            };
        }
        if (index instanceof FuturesDefinition futures) {
            return "Futures on "
                    + futures.legs().stream().map(leg -> leg.chain().root()).collect(Collectors.joining(", "))
                    + (futures.spot() ? ", spot" : ", excess return");
        }
        if (index instanceof DerivedDefinition derived) {
            CurrencyPair fx = derived.fx();
            InterestRate rate = derived.rate();
            return formula(derived)
                    + (fx == null ? "" : ", at " + fx.base() + "/" + fx.quote())
                    + (rate == null ? "" : ", with interest at " + rate.symbol());
        }
        return "Index";
    }

    private static String formula(DerivedDefinition index) {
        if (index instanceof Leveraged leveraged) {
            return "Leveraged, factor " + plain(leveraged.factor());
        }
        if (index instanceof Decrement decrement) {
            return "Decrement of "
                    + (decrement.points().signum() == 0
                            ? plain(decrement.percent()) + "%"
                            : plain(decrement.points()) + " points")
                    + " a year";
        }
        if (index instanceof RiskControl control) {
            return "Risk control, target volatility " + plain(control.target().movePointRight(2)) + "%"
                    + (control.excess() ? ", excess return" : "");
        }
        // The records are named for their types: CurrencyHedged is "Currency hedged".
        String name = index.getClass().getSimpleName();
        return name.charAt(0) + name.substring(1).replaceAll("(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
    }

    private static String plain(BigDecimal value) {
        return FigureText.number(value.stripTrailingZeros());
    }
}
