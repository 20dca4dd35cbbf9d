package io.levelwire.gateway.tool.incident;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A range of numbers or times, both ends included. */
public record InclusiveRange(long first, long last) {
    /** No limit at either end. */
    public static final InclusiveRange ALL = new InclusiveRange(Long.MIN_VALUE, Long.MAX_VALUE);

    private static final Pattern FORM = Pattern.compile("([0-9]{1,18})(-([0-9]{1,18})?)?");

    public InclusiveRange {
        if (first > last) {
            throw new BadInputException("the range ends before it begins", "swap its ends");
        }
    }

    /** Reads {@code 7}, {@code 7-9} or {@code 7-}; null is {@link #ALL}. */
    public static InclusiveRange parse(@Nullable String text) {
        if (text == null) {
            return ALL;
        }
        Matcher range = FORM.matcher(text);
        if (!range.matches()) {
            throw new BadInputException(SafeText.quoted(text) + " is no range", "write 120, 120-135 or 120-");
        }
        String last = range.group(range.group(2) == null ? 1 : 3);
        return new InclusiveRange(Long.parseLong(range.group(1)), last == null ? Long.MAX_VALUE : Long.parseLong(last));
    }

    /** Returns the times between two that may be missing, in UTC unless they say otherwise. */
    public static InclusiveRange between(@Nullable TimeArgument from, @Nullable TimeArgument to) {
        return new InclusiveRange(
                from == null ? ALL.first : from.startNs(ZoneOffset.UTC),
                to == null ? ALL.last : to.endNs(ZoneOffset.UTC));
    }

    public boolean has(long value) {
        return value >= first && value <= last;
    }
}
