package io.levelwire.gateway.tool.convert;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.venue.VenueInstrument;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Instant;
import java.time.LocalDate;
import org.agrona.AsciiEncoding;

/** Writes {@code time,symbol,last,size,bid,ask}. It allocates only for a new symbol and a new day. */
final class TickRows {
    private static final String HEADER = "time,symbol,last,size,bid,ask\n";
    private static final int MAX_ROW_CHARS = 256;
    private static final long NS_PER_SECOND = 1_000_000_000;
    private static final long NS_PER_DAY = 86_400 * NS_PER_SECOND;
    private static final long PRICE_UNIT = 100_000_000;

    private final Writer out;
    private final SymbolCells symbols;
    private final char[] text = new char[1 << 15];
    private int length;
    private long day = -1;
    private String datePrefix = "";
    private long count;

    TickRows(Writer out, SymbolCells symbols) {
        this.out = out;
        this.symbols = symbols;
        put(HEADER);
    }

    void trade(long timeNs, VenueInstrument instrument, long price, long size) {
        if (startRow(timeNs, instrument)) {
            putPrice(price);
            text[length++] = ',';
            if (size >= 0) {
                putNumber(size);
            }
            put(",,\n");
        }
    }

    void quote(long timeNs, VenueInstrument instrument, long bid, long ask) {
        if (startRow(timeNs, instrument)) {
            put(",,");
            putPrice(bid);
            text[length++] = ',';
            putPrice(ask);
            text[length++] = '\n';
        }
    }

    long count() {
        return count;
    }

    /** Passes on the rows so far, and the header if that has not gone out. */
    void flush() {
        try {
            out.write(text, 0, length);
            length = 0;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean startRow(long timeNs, VenueInstrument instrument) {
        char[] symbol = symbols.of(instrument);
        if (symbol == null) {
            return false;
        }
        if (length > text.length - MAX_ROW_CHARS) {
            flush();
        }
        putTime(timeNs);
        System.arraycopy(symbol, 0, text, length, symbol.length);
        length += symbol.length;
        text[length++] = ',';
        count++;
        return true;
    }

    private void putTime(long timeNs) {
        if (timeNs >= InputFields.END_OF_TIME_NS) {
            throw new BadInputException(
                    "the venue gives a tick the time " + Instant.ofEpochSecond(0, timeNs) + ", which is after 2099",
                    "check the capture");
        }
        if (timeNs / NS_PER_DAY != day) {
            day = timeNs / NS_PER_DAY;
            datePrefix = LocalDate.ofEpochDay(day) + "T";
        }
        long seconds = timeNs % NS_PER_DAY / NS_PER_SECOND;
        put(datePrefix);
        putDigits(seconds / 3600, 2);
        text[length++] = ':';
        putDigits(seconds / 60 % 60, 2);
        text[length++] = ':';
        putDigits(seconds % 60, 2);
        text[length++] = '.';
        putDigits(timeNs % NS_PER_SECOND, 9);
        put("Z,");
    }

    private void putPrice(long price) {
        if (price == Prices.NO_NEWS) {
            return;
        }
        if (price < 0) {
            text[length++] = '-';
        }
        if (price == Prices.WITHDRAWN) {
            return;
        }
        putNumber(Math.abs(price) / PRICE_UNIT);
        long fraction = Math.abs(price) % PRICE_UNIT;
        if (fraction > 0) {
            text[length++] = '.';
            putDigits(fraction, Prices.DECIMALS);
            while (text[length - 1] == '0') {
                length--;
            }
        }
    }

    private void putNumber(long value) {
        putDigits(value, AsciiEncoding.digitCount(value));
    }

    private void putDigits(long value, int digits) {
        long rest = value;
        for (int at = length + digits - 1; at >= length; at--) {
            text[at] = (char) ('0' + rest % 10);
            rest /= 10;
        }
        length += digits;
    }

    private void put(String part) {
        part.getChars(0, part.length(), text, length);
        length += part.length();
    }
}
