package io.levelwire.gateway.cli;

import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The value of {@code --partition}. */
final class PartitionOption {
    private static final Pattern FORM = Pattern.compile("([0-9]{1,3})/([0-9]{1,3})");

    private PartitionOption() {}

    /** Reads {@code K/N}, where 0 is another name for N, so that counting from 0 covers them all too. */
    static Partition parse(@Nullable String text) {
        if (text == null) {
            return Partition.WHOLE;
        }
        Matcher form = FORM.matcher(text);
        int count = form.matches() ? Integer.parseInt(form.group(2)) : 0;
        if (count < 1 || count > Partition.LIMIT || Integer.parseInt(form.group(1)) > count) {
            throw new BadInputException(
                    SafeText.quoted(text) + " is no partition",
                    "write K/N, such as 1/4, with K no more than N and N up to " + Partition.LIMIT);
        }
        int number = Integer.parseInt(form.group(1));
        return new Partition(number == 0 ? count : number, count);
    }
}
