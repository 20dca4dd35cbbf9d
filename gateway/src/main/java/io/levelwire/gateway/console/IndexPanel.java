package io.levelwire.gateway.console;

import static io.levelwire.engine.decimal.Arithmetic.over;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.index.Anatomy;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.Makeup;
import io.levelwire.engine.price.Observation;
import io.levelwire.gateway.decode.Json;
import io.levelwire.gateway.incident.AnatomyText;
import io.levelwire.gateway.incident.Move;
import io.levelwire.gateway.watch.Notices;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

/** One index in detail: its day, its members or contracts, and what has moved it since its last close. */
final class IndexPanel {
    private static final int MEMBERS_SHOWN = 200;
    private static final int CAUSES_SHOWN = 8;

    private IndexPanel() {}

    static Map<String, Object> of(Index index, IndexLevel published, long nowNs) {
        Map<String, Object> panel = LevelTable.row(published, nowNs);
        panel.putAll(Json.object(
                "zone", published.timeZone(),
                "open", LevelTable.text(published, published.scaledOpen()),
                "high", LevelTable.text(published, published.scaledHigh()),
                "low", LevelTable.text(published, published.scaledLow()),
                "previous",
                        published.scaledChange() == IndexLevel.NONE
                                ? null
                                : LevelTable.text(published, published.scaledLevel() - published.scaledChange())));
        Anatomy now = index.anatomy();
        Anatomy opening = index.opening();
        if (now != null && opening != null) {
            Makeup makeup = now.makeup();
            Move move = new Move(opening);
            move.to(now);
            List<Makeup.Part> parts = AnatomyText.largestFirst(makeup);
            BigDecimal sum = Arithmetic.sum(parts, makeup::points);
            panel.putAll(Json.object(
                    "divisor", makeup.kind() == Makeup.Kind.DERIVED ? null : AnatomyText.figure(makeup.divisor()),
                    "memberCount", parts.size(),
                    "members",
                            parts.stream()
                                    .limit(MEMBERS_SHOWN)
                                    .map(part -> member(makeup, part, sum, nowNs))
                                    .toList(),
                    "causes",
                            move.causes(published.decimals() + 1).stream()
                                    .limit(CAUSES_SHOWN)
                                    .map(cause -> Json.object(
                                            "name",
                                            cause.name(),
                                            "points",
                                            cause.points().toPlainString()))
                                    .toList()));
        }
        return panel;
    }

    private static Map<String, Object> member(Makeup makeup, Makeup.Part part, BigDecimal sum, long nowNs) {
        Observation price = part.price();
        Observation fx = part.fx();
        return Json.object(
                "symbol", price.symbol(),
                "price", AnatomyText.figure(price.value()),
                "from", Notices.word(price.basis()),
                "input", price.input() == 0 ? null : price.input(),
                "age", price.timeNs() == 0 ? null : (nowNs - price.timeNs()) / 1e9,
                "date", price.date(),
                "fx", fx == null ? null : fx.symbol() + " " + AnatomyText.figure(fx.value()),
                "weight",
                        sum.signum() == 0
                                ? null
                                : over(makeup.points(part), sum).doubleValue(),
                "rollWeight", part.rollWeight(),
                "flags", Flags.describe(price.flags() | (fx == null ? 0 : fx.flags())));
    }
}
