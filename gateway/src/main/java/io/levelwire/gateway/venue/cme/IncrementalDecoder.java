package io.levelwire.gateway.venue.cme;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.venue.InstrumentTerms;
import io.levelwire.gateway.venue.VenueOutput;
import io.levelwire.gateway.venue.cme.CmeTemplate.Role;
import java.util.Arrays;
import java.util.List;
import org.agrona.DirectBuffer;

/** Decodes one channel's checked packets, in sequence, and puts out quotes at the end of each event. */
final class IncrementalDecoder {
    private static final int END_OF_EVENT = 0x80;
    private static final int SETTLEMENT = '6';
    private static final int FINAL = 0x01;
    private static final int NULL_SET = 0x80;
    private static final int NULL_DATE = 0xFFFF;

    private final CmeChannel channel;
    private final InstrumentBooks books;
    private final DefinitionDecoder definitions;
    private final VenueOutput output;
    private InstrumentBook[] inEvent = new InstrumentBook[16];
    private int inEventCount;
    private long sequence;
    private int version;
    private long timeNs;

    IncrementalDecoder(CmeChannel channel, InstrumentBooks books, DefinitionDecoder definitions, VenueOutput output) {
        this.channel = channel;
        this.books = books;
        this.definitions = definitions;
        this.output = output;
    }

    /** Returns the time of the latest event. */
    long timeNs() {
        return timeNs;
    }

    void decode(long packetSequence, DirectBuffer buffer, int offset, int length) {
        sequence = packetSequence;
        for (int message = offset + CmeFraming.PACKET_HEADER; message < offset + length; ) {
            long header = CmeFraming.header(buffer, message);
            CmeTemplate template = CmeTemplate.of(header);
            if (template != null) {
                int block = message + CmeFraming.MESSAGE_HEADER;
                int group = block + CmeFraming.blockLength(header);
                version = CmeFraming.uint16(buffer, block - Short.BYTES);
                timeNs = buffer.getLong(block, LITTLE_ENDIAN);
                if (template.role() == Role.BOOK) {
                    bookEntries(buffer, template, group);
                } else {
                    other(buffer, template, block, group);
                }
                if (inEventCount > 0 && (buffer.getByte(block + template.indicator()) & END_OF_EVENT) != 0) {
                    endEvent();
                }
            }
            message += CmeFraming.length(header);
        }
    }

    /** Notes that a book is to be quoted at the end of the event. */
    void touch(InstrumentBook book) {
        if (!book.isInEvent) {
            book.isInEvent = true;
            if (inEventCount == inEvent.length) {
                inEvent = Arrays.copyOf(inEvent, 2 * inEventCount);
            }
            inEvent[inEventCount++] = book;
        }
    }

    /** Forgets the open event, whose end is lost. */
    void dropEvent() {
        while (inEventCount > 0) {
            inEvent[--inEventCount].isInEvent = false;
        }
    }

    private void endEvent() {
        for (int i = 0; i < inEventCount; i++) {
            inEvent[i].isInEvent = false;
            inEvent[i].quote(timeNs);
        }
        inEventCount = 0;
    }

    private void bookEntries(DirectBuffer buffer, CmeTemplate template, int group) {
        int header = CmeFraming.groupHeader(buffer, group);
        int entry = group + CmeFraming.GROUP_HEADER;
        for (int left = CmeFraming.entryCount(header); left > 0; left--, entry += CmeFraming.entryLength(header)) {
            long idAndRptSeq = buffer.getLong(entry + template.securityId(), LITTLE_ENDIAN);
            InstrumentBook book = books.find((int) idAndRptSeq);
            if (book != null) {
                int update = buffer.getInt(entry + template.detail() - 1, LITTLE_ENDIAN) >>> 8;
                advance(book, idAndRptSeq >>> 32, update, template.price(buffer, entry));
            }
        }
    }

    private void advance(InstrumentBook book, long rptSeq, int update, long price) {
        if (book.channel != channel) {
            channel.adopt(book, rptSeq, timeNs);
        }
        if (book.onEntry(sequence, timeNs, rptSeq, update, price)) {
            touch(book);
        }
    }

    private void other(DirectBuffer buffer, CmeTemplate template, int block, int group) {
        Role role = template.role();
        if (role == Role.TRADE || role == Role.OTHER_ENTRIES || role == Role.DAILY_STATISTICS) {
            otherEntries(buffer, template, group);
        } else if (role == Role.STATUS) {
            status(buffer, block);
        } else if (role == Role.CHANNEL_RESET) {
            channel.reset(sequence, timeNs);
        } else if (template.isDefinition()) {
            timeNs = buffer.getLong(block + DefinitionDecoder.LAST_UPDATE_TIME, LITTLE_ENDIAN);
            definitions.decode(buffer, template, block, group);
        }
    }

    private void otherEntries(DirectBuffer buffer, CmeTemplate template, int group) {
        int header = CmeFraming.groupHeader(buffer, group);
        int entry = group + CmeFraming.GROUP_HEADER;
        for (int left = CmeFraming.entryCount(header); left > 0; left--, entry += CmeFraming.entryLength(header)) {
            long idAndRptSeq = buffer.getLong(entry + template.securityId(), LITTLE_ENDIAN);
            InstrumentBook book = books.find((int) idAndRptSeq);
            if (book != null) {
                advance(book, idAndRptSeq >>> 32, InstrumentBook.NO_UPDATE, 0);
                if (template.role() == Role.TRADE) {
                    trade(buffer, template, entry, CmeFraming.entryLength(header), book);
                } else if (template.role() == Role.DAILY_STATISTICS) {
                    settlement(buffer, template, entry, book);
                }
            }
        }
    }

    /** A trade whose price is adjusted is taken back like one that is cancelled. */
    private void trade(DirectBuffer buffer, CmeTemplate template, int entry, int entryLength, InstrumentBook book) {
        long id = template.tradeId(buffer, entry, entryLength, version);
        int action = buffer.getByte(entry + template.detail());
        long price = template.price(buffer, entry);
        if (action == PriceLadder.NEW) {
            long size = template.hasLongSize()
                    ? buffer.getLong(entry + 8, LITTLE_ENDIAN)
                    : buffer.getInt(entry + 8, LITTLE_ENDIAN);
            output.trade(timeNs, book.instrument, book.scale.toTick(price), size, id);
        } else if (action == PriceLadder.DELETE || action == PriceLadder.CHANGE) {
            output.bust(
                    timeNs,
                    book.instrument,
                    id,
                    action == PriceLadder.DELETE ? book.scale.toTick(price) : Prices.NO_NEWS);
        }
    }

    private void settlement(DirectBuffer buffer, CmeTemplate template, int entry, InstrumentBook book) {
        int day = CmeFraming.uint16(buffer, entry + 20);
        boolean isFinal = (buffer.getByte(entry + 22) & (FINAL | NULL_SET)) == FINAL;
        long price = template.price(buffer, entry);
        if (buffer.getByte(entry + 24) == SETTLEMENT
                && isFinal
                && buffer.getByte(entry + 23) != PriceLadder.DELETE
                && day != NULL_DATE
                && price != PriceLadder.EMPTY) {
            book.onSettlement(timeNs, day, price);
        }
    }

    private void status(DirectBuffer buffer, int block) {
        int id = buffer.getInt(block + 20, LITTLE_ENDIAN);
        int status = buffer.getByte(block + 27) & 0xFF;
        int haltReason = buffer.getByte(block + 28);
        if (id != Integer.MAX_VALUE) {
            InstrumentBook book = books.find(id);
            if (book != null) {
                book.onStatus(sequence, timeNs, status, haltReason);
            }
            return;
        }
        long asset = CmeFraming.code(buffer, block + 14);
        List<InstrumentBook> members = books.ofGroup(CmeFraming.code(buffer, block + 8));
        for (int i = 0; i < members.size(); i++) {
            InstrumentTerms terms = members.get(i).terms;
            if (asset == 0 || (terms != null && terms.asset() == asset)) {
                members.get(i).onStatus(sequence, timeNs, status, haltReason);
            }
        }
    }
}
