package io.levelwire.engine.refdata;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The conversions worked out since a close last changed. Thousands of series ask for the same few. */
final class FixingCache {
    /** One conversion on one day. */
    record Key(FxConversion conversion, LocalDate day) {}

    final Map<Key, Optional<ClosingPrice>> factors = new HashMap<>();
    final Map<Key, Boolean> fixed = new HashMap<>();
    private long revision;

    /** Returns itself, emptied if the closes are no longer those that it was filled from. */
    FixingCache at(long closesRevision) {
        if (revision != closesRevision) {
            revision = closesRevision;
            factors.clear();
            fixed.clear();
        }
        return this;
    }
}
