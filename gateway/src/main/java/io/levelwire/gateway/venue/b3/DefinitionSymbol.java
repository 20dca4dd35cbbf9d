package io.levelwire.gateway.venue.b3;

/** The two names in a definition, read without allocation: B3's own, and the one for ticks. */
final class DefinitionSymbol {
    private static final int SYMBOL = 16;
    private static final int SYMBOL_LENGTH = 20;
    private static final int SECURITY_TYPE = 37;
    private static final int MATURITY_DATE = 140;
    private static final int MATURITY_YEAR = 188;
    private static final int FUTURE = 8;
    private static final int NO_EXPIRY = 9000;
    private static final double DAYS_PER_YEAR = 365.2425;
    private static final String MONTH_CODES = "FGHJKMNQUVXZ";

    final StringBuilder own = new StringBuilder();

    /** A future's has the whole year: {@code WINZ2024} for {@code WINZ24}. */
    final StringBuilder full = new StringBuilder();

    /** Returns false if the symbol is empty or is not printable ASCII. */
    boolean read(UmdfMessage message) {
        int length = 0;
        while (length < SYMBOL_LENGTH && message.uint8(SYMBOL + length) != 0) {
            length++;
        }
        while (length > 0 && message.uint8(SYMBOL + length - 1) == ' ') {
            length--;
        }
        own.setLength(0);
        full.setLength(0);
        for (int i = 0; i < length; i++) {
            int letter = message.uint8(SYMBOL + i);
            if (letter < ' ' || letter > '~') {
                return false;
            }
            own.append(Character.toUpperCase((char) letter));
            full.append(own.charAt(i));
        }
        int maturity = maturityYear(message);
        if (message.uint8(SECURITY_TYPE) == FUTURE && maturity > 0 && maturity < NO_EXPIRY && endsWithMonthAndYear()) {
            // The nearest year with these digits, as a January contract may mature in December.
            int digits = Integer.parseInt(own, length - 2, length, 10);
            full.setLength(length - 2);
            full.append(maturity + Math.floorMod(digits - maturity + 50, 100) - 50);
        }
        return length > 0;
    }

    private boolean endsWithMonthAndYear() {
        int length = own.length();
        return length > 3
                && MONTH_CODES.indexOf(own.charAt(length - 3)) >= 0
                && Character.isDigit(own.charAt(length - 2))
                && Character.isDigit(own.charAt(length - 1));
    }

    private static int maturityYear(UmdfMessage message) {
        int year = message.uint16(MATURITY_YEAR);
        int epochDay = (int) message.uint32(MATURITY_DATE);
        return year == 0 && epochDay > 0 ? 1970 + (int) (epochDay / DAYS_PER_YEAR) : year;
    }
}
