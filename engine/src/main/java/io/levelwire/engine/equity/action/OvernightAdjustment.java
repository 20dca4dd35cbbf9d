package io.levelwire.engine.equity.action;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.series.DividendEstimates;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Optional;

/** What an action can ask of the change of divisor that it is part of: D′ = D × M′ / M. */
public interface OvernightAdjustment {
    /** Returns D, the divisor that priced the close. */
    BigDecimal divisor();

    /** Returns M: the closing value, but for the gains and losses that are to show in the level. */
    BigDecimal valueBefore();

    /** Lets a gain or loss, in the index's currency, show in the next day's level instead of in the divisor. */
    void letLevelMoveBy(BigDecimal value);

    /** Returns a constituent's index shares in M, as tonight's splits and the like have restated them. */
    BigDecimal sharesAtClose(Holding holding);

    /** Returns one share of a company that an action brings in, at its price after the day's earlier actions. */
    Holding priceAddition(Instrument instrument, ActionContext action);

    DividendEstimates estimates();

    /** Returns the currency that the row of a company's past dividend gives, if it gives one. */
    Optional<String> dividendCurrency(String symbol, LocalDate exDate);

    TradingCalendar calendar();
}
