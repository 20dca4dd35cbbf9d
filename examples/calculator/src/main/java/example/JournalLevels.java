package example;

import io.levelwire.gateway.calculator.IndexCalculator;
import io.levelwire.gateway.calculator.IndexHandle;
import java.math.BigDecimal;
import java.nio.file.Path;

/** Prints every index's level as a journal has left it. */
public final class JournalLevels {
    private JournalLevels() {}

    public static void main(String[] args) {
        if (args.length != 1) {
            System.err.println("usage: JournalLevels JOURNAL");
            System.exit(2);
        }
        for (IndexHandle index : IndexCalculator.fromJournal(Path.of(args[0])).indices()) {
            if (!Double.isNaN(index.level())) {
                BigDecimal level = BigDecimal.valueOf(index.scaledLevel(), index.decimals());
                System.out.println(index.id() + " " + level.toPlainString() + " " + index.status());
            }
        }
    }
}
