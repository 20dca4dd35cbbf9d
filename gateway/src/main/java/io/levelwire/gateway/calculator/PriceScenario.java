package io.levelwire.gateway.calculator;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.LevelScenario;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.error.SafeText;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.OptionalDouble;

/** Works out an index's level at one other price or rate. Whatever needs an input is done on a copy of the engine. */
final class PriceScenario {
    private PriceScenario() {}

    static double level(IndexCalculator calculator, Index index, String givenSymbol, double price) {
        String symbol = Symbols.canonical(givenSymbol);
        boolean isRate = Symbols.isCurrencyPair(symbol);
        long units = isRate ? TickPrices.rate(price) : TickPrices.price(price);
        if (isRate ? units <= 0 || units > Prices.MAX_RATE : units < -Prices.MAX || units > Prices.MAX) {
            throw new CalculatorException(price + " is out of range for " + SafeText.quoted(symbol) + "; give "
                    + (isRate ? "a rate above zero, up to 1,000,000" : "a price up to 10,000,000"));
        }
        Engine engine = calculator.engine();
        if (units < 0 && engine.inspector().isShare(Symbols.key(symbol))) {
            throw new CalculatorException(price + " is out of range for the share " + SafeText.quoted(symbol)
                    + "; give a price from 0 to 10,000,000");
        }
        LocalDate dueDay = index.dueDay();
        if (index.lastClose() == null || dueDay == null) {
            return engine.level(index.key());
        }
        if (isRate || !index.isLive()) {
            calculator.requireIdle();
            engine = Engine.restore(engine.snapshot(), (buffer, offset, length) -> {});
            TickWriter writer = new TickWriter();
            if (!index.isLive()) {
                engine.onControl(
                        writer.buffer(),
                        0,
                        writer.clock(engine.inspector().day(index, dueDay).openNs(), false));
            }
            if (isRate) {
                engine.onMarketData(
                        writer.buffer(),
                        0,
                        writer.fxRate(engine.timeNs(), Symbols.key(symbol), units, Prices.NO_NEWS, Prices.NO_NEWS));
                return engine.level(index.key());
            }
        }
        OptionalDouble level = LevelScenario.levelAt(
                requireNonNull(engine.inspector().index(index.key())),
                symbol,
                BigDecimal.valueOf(units, Prices.DECIMALS));
        if (level.isEmpty() && !engine.inspector().hasSymbol(symbol)) {
            throw new CalculatorException(
                    "there is no instrument " + SafeText.quoted(symbol) + "; give a symbol as weights() has it");
        }
        return level.orElse(engine.level(index.key()));
    }
}
