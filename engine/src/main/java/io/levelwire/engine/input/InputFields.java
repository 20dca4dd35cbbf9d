package io.levelwire.engine.input;

import static io.levelwire.engine.input.RefusalException.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.DecimalDecoder;
import io.levelwire.codecs.sbe.IndexTermsEncoder;
import io.levelwire.codecs.sbe.ListingEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Symbols;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.Month;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks and conversions for the fields of inputs. Each throws {@link RefusalException}. */
public final class InputFields {
    /** The engine's first day. */
    public static final LocalDate FIRST_DATE = LocalDate.of(1970, 1, 5);

    /** The engine's last day. */
    public static final LocalDate LAST_DATE = LocalDate.of(2099, 12, 31);

    /** Engine time stays below this, which leaves the last day room to end in every time zone. */
    public static final long END_OF_TIME_NS = TimeUnit.DAYS.toNanos(LAST_DATE.toEpochDay() + 3);

    private static final int NULL_DATE = Integer.MIN_VALUE;
    private static final int MAX_SCALE = 60;
    private static final Pattern CURRENCY = Pattern.compile("[A-Z]{3}");

    private InputFields() {}

    /** Returns the canonical form of a symbol. */
    public static String symbol(String symbol) {
        return Symbols.canonical(text("the symbol", required("the symbol", symbol), ListingEncoder.symbolLength()));
    }

    /** Returns the wire's form of a canonical symbol. An encoder copies this at once, but pads a string byte by byte. */
    public static byte[] symbolBytes(String symbol) {
        return Arrays.copyOf(symbol.getBytes(UTF_8), ListingEncoder.symbolLength());
    }

    /** Returns the canonical form of a basket's or a calendar's name. */
    public static String name(String what, String name) {
        return Symbols.canonical(text(what, required(what, name), IndexTermsEncoder.idLength()));
    }

    /** Returns the canonical form of a currency code. */
    public static String currency(String code) {
        String canonical = Symbols.canonical(code);
        require(CURRENCY.matcher(canonical).matches(), "a currency must be three letters, such as USD");
        return canonical;
    }

    /** Returns the canonical form of a country code. */
    public static String country(String code) {
        return Symbols.canonical(text("the country code", code, ListingEncoder.countryLength()));
    }

    /** Returns text that fits its field and holds no control character. */
    public static String text(String what, String text, int maxBytes) {
        // A char takes at most three bytes, so short text need not be encoded.
        if (3L * text.length() > maxBytes && text.getBytes(UTF_8).length > maxBytes) {
            throw new RefusalException(RefusalReason.OUT_OF_RANGE, what + " is longer than " + maxBytes + " bytes");
        }
        for (int i = 0; i < text.length(); i++) {
            if (Character.isISOControl(text.charAt(i))) {
                throw new RefusalException(RefusalReason.OUT_OF_RANGE, what + " holds a control character");
            }
        }
        return text;
    }

    /** Returns text that is not empty. */
    public static String required(String what, String text) {
        if (text.isEmpty()) {
            throw new RefusalException(RefusalReason.OUT_OF_RANGE, what + " is empty");
        }
        return text;
    }

    /** Returns a date that the engine can handle. */
    public static LocalDate date(LocalDate date) {
        if (date.isBefore(FIRST_DATE) || date.isAfter(LAST_DATE)) {
            throw new RefusalException(
                    RefusalReason.OUT_OF_RANGE, date + " is not between " + FIRST_DATE + " and " + LAST_DATE);
        }
        return date;
    }

    /** Reads a date. */
    public static LocalDate date(int epochDay) {
        return date(LocalDate.ofEpochDay(epochDay));
    }

    /** Reads a date that may be null. */
    public static @Nullable LocalDate optionalDate(int epochDay) {
        return epochDay == NULL_DATE ? null : date(epochDay);
    }

    /** Returns the wire's form of a date that may be null. */
    public static int epochDay(@Nullable LocalDate date) {
        return date == null ? NULL_DATE : Math.toIntExact(date.toEpochDay());
    }

    /** Returns a number of a size that arithmetic can afford. */
    public static BigDecimal number(BigDecimal value) {
        require(Math.abs(value.scale()) <= MAX_SCALE, "a number has an exponent beyond 60");
        return value;
    }

    /** Reads a number. */
    public static BigDecimal number(DecimalDecoder field) {
        BigDecimal value = optionalNumber(field);
        if (value == null) {
            throw new RefusalException(RefusalReason.MALFORMED, "a required number is null");
        }
        return value;
    }

    /** Reads a number that may be null. */
    public static @Nullable BigDecimal optionalNumber(DecimalDecoder field) {
        BigDecimal value = Decimals.get(field);
        return value == null ? null : number(value);
    }

    /** Tells whether a number lies between 0 and 1, both included. */
    public static boolean isFraction(BigDecimal value) {
        return value.signum() >= 0 && value.compareTo(BigDecimal.ONE) <= 0;
    }

    /** Tells whether an enum value is one of the schema's, and not one that SBE adds for null and the unknown. */
    public static boolean isKnown(Enum<?> value) {
        return !value.name().equals("SBE_UNKNOWN") && !value.name().equals("NULL_VAL");
    }

    /** Returns an enum value that this version of the schema defines. */
    public static <E extends Enum<E>> E known(E value) {
        if (!isKnown(value)) {
            throw new RefusalException(
                    RefusalReason.UNKNOWN_MESSAGE,
                    "unknown " + value.getDeclaringClass().getSimpleName());
        }
        return value;
    }

    /** Reads a flag. */
    public static boolean flag(Bool value) {
        return known(value) == Bool.TRUE;
    }

    /** Reads a flag that an earlier version of the schema lacks, and that is then off. */
    public static boolean optionalFlag(Bool value) {
        return value != Bool.NULL_VAL && flag(value);
    }

    /** Returns the wire's form of a flag. */
    public static Bool flag(boolean value) {
        return value ? Bool.TRUE : Bool.FALSE;
    }

    /** Returns the wire's form of a set of months: bit 1 is January. */
    public static int bits(Set<Month> months) {
        return months.stream().mapToInt(month -> 1 << month.getValue()).sum();
    }

    /** Reads a set of months. */
    public static Set<Month> months(int bits) {
        return Arrays.stream(Month.values())
                .filter(month -> (bits & (1 << month.getValue())) != 0)
                .collect(Collectors.toSet());
    }
}
