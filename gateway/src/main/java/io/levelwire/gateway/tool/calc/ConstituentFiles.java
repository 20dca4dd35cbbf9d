package io.levelwire.gateway.tool.calc;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.sbe.ConstituentsDecoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.file.folder.NewFile;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Writes the published baskets as {@code DATE-ID-closing.csv} and {@code DATE-ID-opening.csv}. A file appears whole or
 * not at all, because a hedger's job may be waiting for it.
 */
public final class ConstituentFiles implements LevelListener {
    private final Path directory;
    private StringWriter text = new StringWriter();
    private @Nullable CsvOutput csv;

    private ConstituentFiles(Path directory) {
        this.directory = directory;
        try {
            Files.createDirectories(directory);
        } catch (IOException e) {
            throw new EnvironmentException("cannot create " + directory, "choose a place that you can write to", e);
        }
    }

    /** Returns a listener that also writes the baskets into a directory, if there is one. */
    public static LevelListener beside(LevelListener listener, @Nullable Path directory) {
        return directory == null
                ? listener
                : new CompositeLevelListener(List.of(listener, new ConstituentFiles(directory)));
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onGap(long firstSequence, long lastSequence) {
        csv = null;
    }

    @Override
    public void onConstituents(IndexLevel index, ConstituentsDecoder basket) {
        ConstituentsDecoder.MembersDecoder constituents = basket.members();
        if (constituents.count() + basket.remaining() == basket.memberCount()) {
            text = new StringWriter();
            csv = new CsvOutput(
                    text, "date", "index", "symbol", "currency", "index_shares", "price", "fx", "weight", "divisor");
        }
        CsvOutput rows = csv;
        if (rows == null) {
            return;
        }
        String date = LocalDate.ofEpochDay(basket.date()).toString();
        for (ConstituentsDecoder.MembersDecoder constituent : constituents) {
            rows.plain(date)
                    .text(index.id())
                    .text(constituent.symbol())
                    .text(constituent.currency())
                    .number(DecimalText.of(constituent.indexShares()));
            rows.number(DecimalText.of(constituent.price()))
                    .number(DecimalText.of(constituent.fx()))
                    .number(DecimalText.of(constituent.weight()))
                    .number(DecimalText.of(basket.divisor()))
                    .endRow();
        }
        if (basket.remaining() == 0) {
            csv = null;
            String side = basket.side().name().toLowerCase(Locale.ROOT);
            new NewFile(
                            directory.resolve(date + "-" + NewFile.nameOf(index.id()) + "-" + side + ".csv"),
                            text.toString())
                    .write();
        }
    }
}
