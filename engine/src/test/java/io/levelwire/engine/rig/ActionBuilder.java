package io.levelwire.engine.rig;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.Action;
import io.levelwire.engine.equity.ActionTerms;
import java.math.BigDecimal;
import java.time.LocalDate;

/** A corporate action that defaults to no id, every basket, and the tax rate of the index. */
public final class ActionBuilder implements Builder<Action> {
    private final LocalDate exDate;
    private final String symbol;
    private ActionType type;
    private String id = "";
    private String basket = "";
    private BigDecimal amount = BigDecimal.ZERO;
    private BigDecimal tax;

    private ActionBuilder(String exDate, String symbol, ActionType type) {
        this.exDate = LocalDate.parse(exDate);
        this.symbol = symbol;
        this.type = type;
    }

    public static ActionBuilder dividend(String exDate, String symbol, String amount) {
        return new ActionBuilder(exDate, symbol, ActionType.DIVIDEND).amount(amount);
    }

    public ActionBuilder type(ActionType type) {
        this.type = type;
        return this;
    }

    public ActionBuilder id(String id) {
        this.id = id;
        return this;
    }

    public ActionBuilder basket(String basket) {
        this.basket = basket;
        return this;
    }

    public ActionBuilder amount(String amount) {
        this.amount = new BigDecimal(amount);
        return this;
    }

    public ActionBuilder tax(String tax) {
        this.tax = new BigDecimal(tax);
        return this;
    }

    @Override
    public Action build() {
        return new Action(
                exDate, symbol, type, id, basket, new ActionTerms(amount, null, null, null, "", tax, null, null, null));
    }
}
