package io.levelwire.gateway.file.toml;

import io.levelwire.engine.input.InputFields;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as users write them. */
public final class Durations {
    /** How to write one, for error messages. */
    public static final String FORM = "a duration such as \"500ms\", \"15s\", \"5min\", \"1h\" or \"10d\"";

    private static final Pattern DURATION = Pattern.compile("([0-9]{1,9}(?:\\.[0-9]{1,9})?) ?(ms|s|min|m|h|d)");

    private Durations() {}

    /** Returns a duration in nanoseconds, or nothing if the text is not a duration. */
    public static Optional<Long> parseNs(String text) {
        Matcher matcher = DURATION.matcher(text.toLowerCase(Locale.ROOT));
        if (!matcher.matches()) {
            return Optional.empty();
        }
        TimeUnit unit =
                switch (matcher.group(2)) {
                    case "ms" -> TimeUnit.MILLISECONDS;
                    case "s" -> TimeUnit.SECONDS;
                    case "h" -> TimeUnit.HOURS;
                    case "d" -> TimeUnit.DAYS;
                    default -> TimeUnit.MINUTES;
                };
        return Optional.of(new BigDecimal(matcher.group(1))
                .multiply(BigDecimal.valueOf(unit.toNanos(1)))
                .min(BigDecimal.valueOf(InputFields.END_OF_TIME_NS - 1))
                .longValue());
    }
}
