package io.levelwire.engine.control;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.dissemination.RestatedClose;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.SchemaLayout;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link Correction} changes, and its layout. Journals hold that, so every later release must read it. */
final class CorrectionChanges {
    private static final int FORMAT = 1;

    /** The same, followed by compositions. */
    private static final int FORMAT_WITH_COMPOSITIONS = 2;

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record CorrectedIndex(long index, byte[] state, List<RestatedClose> closes) {}

    /** A closing price that is to replace another, or with no price take it back. */
    record CorrectedPrice(
            String symbol, LocalDate date, @Nullable BigDecimal price) {}

    record CorrectedActions(LocalDate exDate, List<CorporateAction> actions) {}

    /** A composition that is to replace another, or with none take it back. */
    record CorrectedComposition(
            String basket, LocalDate date, @Nullable Composition composition) {}

    final List<CorrectedIndex> indices = new ArrayList<>();
    final List<CorrectedPrice> prices = new ArrayList<>();
    final List<CorrectedActions> days = new ArrayList<>();
    final List<CorrectedComposition> compositions = new ArrayList<>();

    byte[] toBytes(SchemaLayout layout) {
        StateWriter out = new StateWriter(layout).integer(compositions.isEmpty() ? FORMAT : FORMAT_WITH_COMPOSITIONS);
        out.each(
                indices,
                corrected -> out.integer(corrected.index())
                        .bytes(corrected.state())
                        .each(corrected.closes(), close -> close.save(out)));
        out.each(prices, price -> out.text(price.symbol()).date(price.date()).optional(price.price(), out::decimal));
        out.each(days, day -> out.date(day.exDate()).each(day.actions(), out::input));
        if (!compositions.isEmpty()) {
            out.each(
                    compositions,
                    right -> out.text(right.basket()).date(right.date()).optional(right.composition(), out::input));
        }
        return out.toBytes();
    }

    /** Adds the steps that read such bytes into it, or throws {@link RefusalException}. */
    void read(byte[] bytes, boolean takesCompositions, StepQueue steps) {
        StateReader in = new StateReader(bytes);
        long format = in.isAtEnd() ? 0 : in.integer();
        require(
                format == FORMAT || (format == FORMAT_WITH_COMPOSITIONS && takesCompositions),
                "the correction was made by another version of Levelwire");
        steps.repeat(in::small, number -> {
            indices.add(new CorrectedIndex(in.integer(), in.bytes(), in.list(() -> RestatedClose.restore(in))));
            return 1 + indices.get(number).closes().size() + indices.get(number).state().length / 1024;
        });
        steps.repeat(in::small, number -> {
            prices.add(new CorrectedPrice(in.text(), in.date(), in.optional(in::decimal)));
            return 1;
        });
        steps.repeat(in::small, number -> {
            days.add(new CorrectedActions(in.date(), in.list(() -> CorporateAction.decode(in.message()))));
            return 1 + days.get(number).actions().size();
        });
        steps.repeat(() -> format == FORMAT ? 0 : in.small(), number -> {
            compositions.add(new CorrectedComposition(
                    in.text(), in.date(), in.optional(() -> Composition.decode(in.message()))));
            return 1 + constituents(compositions.get(number)).size();
        });
    }

    static List<Composition.Constituent> constituents(CorrectedComposition corrected) {
        Composition right = corrected.composition();
        return right == null ? List.of() : right.constituents();
    }
}
