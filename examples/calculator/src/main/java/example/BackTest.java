package example;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.gateway.calculator.IndexCalculator;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Plays an index folder's ticks, and prints the levels as {@code levelwire calc --intraday} does. */
public final class BackTest {
    private BackTest() {}

    public static void main(String[] args) {
        if (args.length != 1) {
            System.err.println("usage: BackTest FOLDER");
            System.exit(2);
        }
        IndexCalculator calculator = IndexCalculator.atStart(Path.of(args[0]));
        System.out.println("time,index,level,status");
        calculator.listen(BackTest::print);
        calculator.playHistory();
        calculator.problems().forEach(System.err::println);
    }

    private static void print(IndexLevel index, Trigger trigger) {
        if (trigger != Trigger.STATUS) {
            System.out.println(String.join(
                    ",",
                    DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                            Instant.ofEpochSecond(0, index.timeNs()).atZone(ZoneId.of(index.timeZone()))),
                    index.id(),
                    index.hasLevel() ? index.level().toPlainString() : "",
                    index.status().name().toLowerCase(Locale.ROOT)));
        }
    }
}
