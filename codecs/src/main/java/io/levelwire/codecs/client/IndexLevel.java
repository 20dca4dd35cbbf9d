package io.levelwire.codecs.client;

import io.levelwire.codecs.sbe.DayRangeDecoder;
import io.levelwire.codecs.sbe.DirectoryDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.wire.Flags;
import java.math.BigDecimal;

/** One index's latest state in a {@link LevelView}. The view updates it in place, so copy any value that you keep. */
public final class IndexLevel {
    /** Marks a scaled value that is not available yet. */
    public static final long NONE = DirectoryDecoder.EntriesDecoder.levelNullValue();

    private final String id;

    private final String currency;
    private final String timeZone;
    private final int partition;
    private final byte[] nameBytes = new byte[DirectoryDecoder.EntriesDecoder.nameLength()];
    private String name = "";
    private long nameSequence = -1;
    private long sequence;
    private long timeNs;
    private long scaledLevel = NONE;
    private int decimals;
    private Status status = Status.NULL_VAL;
    private int flags;
    private int tradedShare;
    private long open = NONE;
    private long high = NONE;
    private long low = NONE;
    private long change = NONE;

    IndexLevel(DirectoryDecoder.EntriesDecoder entry, int partition) {
        this.partition = partition;
        id = entry.id();

        currency = entry.currency();
        timeZone = entry.timeZone();
    }

    /** Takes a directory entry's name, unless it has had a later one. Only a new name allocates. */
    void updateName(long entrySequence, DirectoryDecoder.EntriesDecoder entry) {
        if (entrySequence < nameSequence) {
            return;
        }
        nameSequence = entrySequence;
        for (int i = 0; i < nameBytes.length; i++) {
            if (nameBytes[i] != entry.name(i)) {
                entry.getName(nameBytes, 0);
                name = entry.name();
                return;
            }
        }
    }

    void update(long sequence, long timeNs, long scaledLevel, int decimals, Status status, int flags) {
        this.sequence = sequence;
        this.timeNs = timeNs;
        this.scaledLevel = scaledLevel;
        this.decimals = decimals;
        this.status = status;
        this.flags = flags;
    }

    void updateDay(int tradedShare, DayRangeDecoder day) {
        this.tradedShare = tradedShare;
        open = day.open();
        high = day.high();
        low = day.low();
        change = day.change();
    }

    /** Returns the partition, from 1, that calculates the index. */
    public int partition() {
        return partition;
    }

    long sequence() {
        return sequence;
    }

    /** Returns the id as its definition spells it. */
    public String id() {
        return id;
    }

    /** Returns the display name, which may be empty. */
    public String name() {
        return name;
    }

    /** Returns the ISO 4217 code of the index's currency. */
    public String currency() {
        return currency;
    }

    /** Returns the IANA name of the index's time zone. */
    public String timeZone() {
        return timeZone;
    }

    /** Tells whether the index has published a level yet. */
    public boolean hasLevel() {
        return scaledLevel != NONE;
    }

    /** Returns the time of the level, in nanoseconds since 1970. */
    public long timeNs() {
        return timeNs;
    }

    /** Returns the level in units of 10^-{@link #decimals()}. */
    public long scaledLevel() {
        return scaledLevel;
    }

    /** Returns the number of decimal places that the index publishes. */
    public int decimals() {
        return decimals;
    }

    /** Returns the level. This allocates. */
    public BigDecimal level() {
        return BigDecimal.valueOf(scaledLevel, decimals);
    }

    /** Returns the status of the level. */
    public Status status() {
        return status;
    }

    /** Returns the {@link Flags} of the level. */
    public int flags() {
        return flags;
    }

    /** Returns the share of the opening value whose constituents have a price today, in units of 0.01%. */
    public int tradedShare() {
        return tradedShare;
    }

    /** Returns the day's first level, scaled as the level, or {@link #NONE}. */
    public long scaledOpen() {
        return open;
    }

    /** Returns the day's highest level, scaled as the level, or {@link #NONE}. */
    public long scaledHigh() {
        return high;
    }

    /** Returns the day's lowest level, scaled as the level, or {@link #NONE}. */
    public long scaledLow() {
        return low;
    }

    /** Returns the change from the previous official close, scaled as the level, or {@link #NONE}. */
    public long scaledChange() {
        return change;
    }
}
