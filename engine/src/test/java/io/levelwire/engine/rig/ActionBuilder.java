package io.levelwire.engine.rig;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.ActionTerms;
import io.levelwire.engine.equity.action.CorporateAction;
import java.math.BigDecimal;
import java.time.LocalDate;

/** A corporate action that defaults to no id, every basket, and the tax rate of the index. */
public final class ActionBuilder implements Builder<CorporateAction> {
    private final LocalDate exDate;
    private final String symbol;
    private ActionType type;
    private String id = "";
    private String basket = "";
    private BigDecimal amount;
    private BigDecimal held;
    private BigDecimal received;
    private BigDecimal price;
    private String other = "";
    private BigDecimal tax;
    private Boolean eligible;
    private BigDecimal franked;
    private LocalDate corrects;
    private String currency = "";
    private boolean fromMerger;

    private ActionBuilder(String exDate, String symbol, ActionType type) {
        this.exDate = LocalDate.parse(exDate);
        this.symbol = symbol;
        this.type = type;
    }

    public static ActionBuilder action(String exDate, String symbol, ActionType type) {
        return new ActionBuilder(exDate, symbol, type);
    }

    public static ActionBuilder dividend(String exDate, String symbol, String amount) {
        return new ActionBuilder(exDate, symbol, ActionType.DIVIDEND).amount(amount);
    }

    public static ActionBuilder rename(String exDate, String symbol, String newSymbol) {
        return new ActionBuilder(exDate, symbol, ActionType.RENAME).other(newSymbol);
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

    /** Gives holders {@code received} shares for every {@code held}. */
    public ActionBuilder ratio(int received, int held) {
        this.received = BigDecimal.valueOf(received);
        this.held = BigDecimal.valueOf(held);
        return this;
    }

    public ActionBuilder price(String price) {
        this.price = new BigDecimal(price);
        return this;
    }

    public ActionBuilder other(String other) {
        this.other = other;
        return this;
    }

    public ActionBuilder eligible(boolean eligible) {
        this.eligible = eligible;
        return this;
    }

    public ActionBuilder franked(String franked) {
        this.franked = new BigDecimal(franked);
        return this;
    }

    public ActionBuilder currency(String currency) {
        this.currency = currency;
        return this;
    }

    public ActionBuilder fromMerger() {
        fromMerger = true;
        return this;
    }

    public ActionBuilder corrects(String exDate) {
        corrects = LocalDate.parse(exDate);
        return this;
    }

    @Override
    public CorporateAction build() {
        return new CorporateAction(
                exDate,
                symbol,
                type,
                id,
                basket,
                new ActionTerms(
                        amount, held, received, price, other, tax, eligible, franked, corrects, currency, fromMerger));
    }
}
