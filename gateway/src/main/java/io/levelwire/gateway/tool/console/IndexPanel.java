package io.levelwire.gateway.tool.console;

import static io.levelwire.engine.decimal.DecimalMath.over;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.gateway.decode.JsonWriter;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.tool.incident.BreakdownText;
import io.levelwire.gateway.tool.incident.MoveAttribution;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

/** One index in detail: its day, its constituents or contracts, and what has moved it since its last close. */
final class IndexPanel {
    private static final int CONSTITUENTS_SHOWN = 200;
    private static final int CAUSES_SHOWN = 8;

    private IndexPanel() {}

    static Map<String, Object> of(Index index, IndexLevel published, long nowNs) {
        Map<String, Object> panel = LevelTable.row(published, nowNs);
        panel.putAll(JsonWriter.object(
                "zone", published.timeZone(),
                "open", LevelTable.text(published, published.scaledOpen()),
                "high", LevelTable.text(published, published.scaledHigh()),
                "low", LevelTable.text(published, published.scaledLow()),
                "previous", LevelTable.text(published, LevelTable.previousClose(published))));
        LevelBreakdown now = index.breakdown();
        LevelBreakdown opening = index.openingBreakdown();
        if (now != null && opening != null) {
            LevelTerms terms = now.levelTerms();
            MoveAttribution move = new MoveAttribution(opening);
            move.to(now);
            List<LevelTerms.Term> largestFirst = BreakdownText.largestFirst(terms);
            BigDecimal sum = DecimalMath.sum(largestFirst, terms::points);
            List<?> constituents = largestFirst.stream()
                    .limit(CONSTITUENTS_SHOWN)
                    .map(term -> constituent(terms, term, sum, nowNs))
                    .toList();
            List<?> causes = move.causes(published.decimals() + 1).stream()
                    .limit(CAUSES_SHOWN)
                    .map(cause -> JsonWriter.object(
                            "name", cause.name(), "points", cause.points().toPlainString()))
                    .toList();
            String divisor = terms.kind() == LevelTerms.Kind.DERIVED ? null : BreakdownText.figure(terms.divisor());
            panel.putAll(JsonWriter.object(
                    "divisor", divisor, "memberCount", largestFirst.size(), "members", constituents, "causes", causes));
        }
        return panel;
    }

    private static Map<String, Object> constituent(LevelTerms terms, LevelTerms.Term term, BigDecimal sum, long nowNs) {
        PriceObservation price = term.price();
        PriceObservation fx = term.fx();
        return JsonWriter.object(
                "symbol", price.symbol(),
                "price", BreakdownText.figure(price.value()),
                "from", NoticeText.word(price.basis()),
                "input", price.input() == 0 ? null : price.input(),
                "age", price.timeNs() == 0 ? null : (nowNs - price.timeNs()) / 1e9,
                "date", price.date(),
                "fx", fx == null ? null : fx.symbol() + " " + BreakdownText.figure(fx.value()),
                "weight",
                        sum.signum() == 0 ? null : over(terms.points(term), sum).doubleValue(),
                "rollWeight", term.rollWeight(),
                "flags", Flags.describe(price.flags() | (fx == null ? 0 : fx.flags())));
    }
}
