package io.levelwire.engine.input;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.wire.Symbols;

/**
 * One of the appliances that a folder's indices are split over.
 *
 * @param number from 1
 */
public record Partition(int number, int count) {
    /** The one appliance that has them all. */
    public static final Partition WHOLE = new Partition(1, 1);

    /** The most that the wire can number. */
    public static final int LIMIT = 254;

    public Partition {
        require(number >= 1 && number <= count && count <= LIMIT, "there is no partition " + number + "/" + count);
    }

    /**
     * Tells whether an index that has no underlying belongs here. That depends on its id alone, by Lamping and Veach's jump
     * hash: a new index moves no other, and a new partition takes indices from the others but moves none between them.
     */
    public boolean holds(String id) {
        long key = Symbols.key(id);
        long bucket = 0;
        for (long next = 0; next < count; ) {
            bucket = next;
            key = key * 2862933555777941757L + 1;
            next = (long) ((bucket + 1) * (0x1p31 / ((key >>> 33) + 1)));
        }
        return bucket == number - 1;
    }

    @Override
    public String toString() {
        return number + "/" + count;
    }
}
