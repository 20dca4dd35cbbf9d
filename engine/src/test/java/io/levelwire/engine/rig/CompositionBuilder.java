package io.levelwire.engine.rig;

import io.levelwire.engine.equity.basket.Composition;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** A composition that defaults to the default basket, by shares, on the default base date. */
public final class CompositionBuilder implements Builder<Composition> {
    /** The basket that a definition follows unless it names another. */
    public static final String DEFAULT_BASKET = "BASKET";

    private final List<Composition.Constituent> constituents = new ArrayList<>();
    private String name = DEFAULT_BASKET;
    private LocalDate date = LocalDate.parse(TermsBuilder.BASE_DATE);
    private boolean byWeight;

    private CompositionBuilder() {}

    public static CompositionBuilder basket() {
        return new CompositionBuilder();
    }

    /** Starts with constituents such as {@code A=100 B=50}. */
    public static CompositionBuilder basket(String amounts) {
        CompositionBuilder builder = basket();
        Notation.amounts(amounts).forEach(builder::constituent);
        return builder;
    }

    public CompositionBuilder name(String name) {
        this.name = name;
        return this;
    }

    public CompositionBuilder on(String date) {
        this.date = LocalDate.parse(date);
        return this;
    }

    public CompositionBuilder byWeight() {
        byWeight = true;
        return this;
    }

    public CompositionBuilder constituent(String symbol, BigDecimal amount) {
        constituent(symbol, amount, BigDecimal.ONE, BigDecimal.ONE);
        return this;
    }

    public CompositionBuilder constituent(
            String symbol, BigDecimal amount, BigDecimal freeFloat, BigDecimal capFactor) {
        constituents.add(new Composition.Constituent(symbol, amount, freeFloat, capFactor));
        return this;
    }

    @Override
    public Composition build() {
        return new Composition(name, date, byWeight, constituents);
    }
}
