package io.levelwire.engine.control;

import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What corrections have replaced or taken back, so that a folder which still has it cannot bring it back. */
public final class SupersededInputs {
    /** A corrected close: the right price, or where the close was taken back, the wrong one. */
    private record CorrectedClose(BigDecimal price, boolean isRight) {}

    private record CloseKey(String symbol, LocalDate date) {}

    private final Map<CloseKey, CorrectedClose> closes = new LinkedHashMap<>();
    private final Set<Composition> compositions = new LinkedHashSet<>();
    private final Set<CorporateAction> actions = new LinkedHashSet<>();

    /** Tells whether a correction has ruled out this close. */
    public boolean has(String symbol, LocalDate date, BigDecimal price) {
        CorrectedClose corrected = closes.isEmpty() ? null : closes.get(new CloseKey(symbol, date));
        return corrected != null && corrected.isRight() != (corrected.price().compareTo(price) == 0);
    }

    public boolean has(Composition composition) {
        return compositions.contains(composition);
    }

    public boolean has(CorporateAction action) {
        return actions.contains(action);
    }

    void noteRight(String symbol, LocalDate date, BigDecimal price) {
        put(symbol, date, price, true);
    }

    void noteWrong(String symbol, LocalDate date, BigDecimal price) {
        put(symbol, date, price, false);
    }

    void noteReplaced(@Nullable Composition old, @Nullable Composition right) {
        if (old != null) {
            compositions.add(old.packed());
        }
        compositions.remove(right);
    }

    /** Notes an ex-date's actions. Equal rows all apply, so one that is left with fewer copies counts too. */
    void noteReplaced(List<CorporateAction> old, List<CorporateAction> right) {
        for (CorporateAction action :
                Stream.concat(old.stream(), right.stream()).toList()) {
            int gained = Collections.frequency(right, action) - Collections.frequency(old, action);
            if (gained < 0) {
                actions.add(action);
            } else if (gained > 0) {
                actions.remove(action);
            }
        }
    }

    private void put(String symbol, LocalDate date, BigDecimal price, boolean isRight) {
        closes.put(new CloseKey(symbol.intern(), date), new CorrectedClose(price, isRight));
    }

    void save(StateWriter out) {
        out.each(
                closes.entrySet(),
                close -> out.text(close.getKey().symbol())
                        .date(close.getKey().date())
                        .decimal(close.getValue().price())
                        .flag(close.getValue().isRight()));
        out.each(compositions, out::input).each(actions, out::input);
    }

    void restore(StateReader in) {
        in.each(() -> put(in.text(), in.date(), in.decimal(), in.flag()));
        in.each(() -> compositions.add(Composition.decode(in.message()).packed()));
        in.each(() -> actions.add(CorporateAction.decode(in.message())));
    }
}
