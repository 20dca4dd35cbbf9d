package io.levelwire.gateway.tool.watch;

import io.levelwire.codecs.client.BasketQuery;
import io.levelwire.codecs.client.IndexBasket;
import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.file.folder.NewFile;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.function.Consumer;

/** Writes each fetched basket as {@code DATE-ID-current.csv}, which begins with the columns of the daily baskets. */
public record CurrentBasketFiles(Path directory, Consumer<String> log) {
    private static final MathContext SHOWN = new MathContext(25, RoundingMode.HALF_EVEN);

    /** Writes a query's basket, or logs why it has none. */
    public void write(IndexLevel index, BasketQuery query) {
        IndexBasket basket = query.basket();
        if (basket == null) {
            log.accept(SafeText.of("No basket for " + index.id() + ": " + query.refusal() + "."));
            return;
        }
        StringWriter text = new StringWriter();
        CsvOutput csv = new CsvOutput(
                text,
                "date",
                "index",
                "symbol",
                "currency",
                "index_shares",
                "price",
                "fx",
                "weight",
                "divisor",
                "constant",
                "fx_pair",
                "roll_weight",
                "base_price",
                "base_level",
                "level",
                "price_input",
                "fx_input",
                "flags",
                "input",
                "sequence",
                "time");
        BigDecimal total = DecimalMath.sum(basket.members(), CurrentBasketFiles::value);
        for (IndexBasket.Member member : basket.members()) {
            BigDecimal rollWeight = member.rollWeight();
            csv.plain(basket.date().toString())
                    .text(basket.id())
                    .text(member.symbol())
                    .text(member.currency())
                    .number(shown(member.quantity()))
                    .number(shown(member.price()))
                    .number(shown(member.fx()))
                    .number(total.signum() == 0 ? null : shown(DecimalMath.over(value(member), total)))
                    .number(shown(basket.divisor()))
                    .number(shown(basket.constant()))
                    .text(member.fxPair())
                    .number(rollWeight == null ? null : shown(rollWeight))
                    .number(shown(member.basePrice()))
                    .number(shown(basket.baseLevel()))
                    .number(shown(basket.level()))
                    .plain(Long.toString(member.priceInput()))
                    .plain(Long.toString(member.fxInput()))
                    .text(Flags.describe(member.flags()))
                    .plain(Long.toString(basket.input()))
                    .plain(Long.toString(basket.sequence()))
                    .plain(Instant.ofEpochSecond(0, basket.timeNs()).toString())
                    .endRow();
        }
        csv.flush();
        new NewFile(
                        directory.resolve(basket.date() + "-" + NewFile.nameOf(basket.id()) + "-current.csv"),
                        text.toString())
                .write();
    }

    private static BigDecimal value(IndexBasket.Member member) {
        return member.quantity().multiply(member.price()).multiply(member.fx());
    }

    private static BigDecimal shown(BigDecimal value) {
        return value.round(SHOWN).stripTrailingZeros();
    }
}
