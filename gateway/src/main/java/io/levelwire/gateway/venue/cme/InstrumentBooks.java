package io.levelwire.gateway.venue.cme;

import io.levelwire.gateway.venue.InstrumentTerms;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueInstrument;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The books of the selected instruments, by {@code SecurityID}, which is unique across channels. */
final class InstrumentBooks {
    private final VenueContext context;
    private final EntryQueue.ByteBudget budget;
    private final Int2ObjectHashMap<InstrumentBook> byId = new Int2ObjectHashMap<>(64, 0.3f);
    private final Long2ObjectHashMap<List<InstrumentBook>> byGroup = new Long2ObjectHashMap<>();
    private final List<InstrumentBook> all = new ArrayList<>();

    InstrumentBooks(VenueContext context) {
        this.context = context;
        budget = new EntryQueue.ByteBudget(context.limits().recoveryBytes());
        context.names().forEachTerms(this::define);
    }

    /** Returns an instrument's book, or null if it has no name or is not selected. */
    @Nullable
    InstrumentBook find(int id) {
        InstrumentBook book = byId.get(id);
        return book != null ? book : create(id);
    }

    /** Returns an instrument's book if it has one already. */
    @Nullable
    InstrumentBook existing(int id) {
        return byId.get(id);
    }

    List<InstrumentBook> all() {
        return all;
    }

    List<InstrumentBook> ofGroup(long group) {
        return byGroup.getOrDefault(group, List.of());
    }

    void define(VenueInstrument instrument, InstrumentTerms terms) {
        InstrumentBook book = byId.get((int) instrument.id());
        if (book == null) {
            book = add(new InstrumentBook(instrument, context, budget));
        } else if (book.instrument != instrument) {
            remove(book);
            book = add(book.successor(instrument, context));
        } else {
            leaveGroup(book);
        }
        book.setTerms(terms);
        byGroup.computeIfAbsent(terms.group(), (long group) -> new ArrayList<>())
                .add(book);
    }

    /** Drops the book of a number that has gone to an instrument that is not selected. */
    void remove(InstrumentBook book) {
        byId.remove((int) book.instrument.id());
        all.remove(book);
        leaveGroup(book);
    }

    private void leaveGroup(InstrumentBook book) {
        InstrumentTerms terms = book.terms;
        List<InstrumentBook> members = terms == null ? null : byGroup.get(terms.group());
        if (terms != null && members != null && members.remove(book) && members.isEmpty()) {
            byGroup.remove(terms.group());
        }
    }

    private @Nullable InstrumentBook create(int id) {
        VenueInstrument instrument = context.names().find(id);
        if (instrument != null) {
            return add(new InstrumentBook(instrument, context, budget));
        }
        if (!context.names().isSelective()) {
            context.names().noteUnnamed(id);
            context.counters().increment(VenueCounter.UNNAMED_MESSAGES);
        }
        return null;
    }

    private InstrumentBook add(InstrumentBook book) {
        byId.put((int) book.instrument.id(), book);
        all.add(book);
        return book;
    }
}
