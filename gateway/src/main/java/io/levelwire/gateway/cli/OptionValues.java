package io.levelwire.gateway.cli;

import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.toml.Durations;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the values of options that picocli has no type for. */
final class OptionValues {
    private static final Pattern PARTITION = Pattern.compile("([0-9]{1,3})/([0-9]{1,3})");

    private OptionValues() {}

    /** Reads {@code K/N}, where 0 is another name for N, so that counting from 0 covers them all too. */
    static Partition partition(@Nullable String text) {
        if (text == null) {
            return Partition.WHOLE;
        }
        Matcher form = PARTITION.matcher(text);
        int count = form.matches() ? Integer.parseInt(form.group(2)) : 0;
        if (count < 1 || count > Partition.LIMIT || Integer.parseInt(form.group(1)) > count) {
            throw new BadInputException(
                    SafeText.quoted(text) + " is no partition",
                    "write K/N, such as 1/4, with K no more than N and N up to " + Partition.LIMIT);
        }
        int number = Integer.parseInt(form.group(1));
        return new Partition(number == 0 ? count : number, count);
    }

    /** Returns a multiple of real time, which is infinite for {@code max}. */
    static double speed(String speed) {
        if (speed.equalsIgnoreCase("max")) {
            return Double.POSITIVE_INFINITY;
        }
        if (speed.matches("[0-9]*\\.?[0-9]+") && Double.parseDouble(speed) > 0) {
            return Double.parseDouble(speed);
        }
        throw new BadInputException("--speed cannot be " + SafeText.quoted(speed), "give a number above zero, or max");
    }

    static @Nullable Long durationNs(@Nullable String text) {
        if (text == null) {
            return null;
        }
        return Durations.parseNs(text)
                .orElseThrow(() ->
                        new BadInputException(SafeText.quoted(text) + " is no duration", "write " + Durations.FORM));
    }
}
