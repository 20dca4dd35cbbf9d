package io.levelwire.gateway.runtime.retransmission;

import io.aeron.logbuffer.FrameDescriptor;
import io.aeron.protocol.DataHeaderFlyweight;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RetransmitOutcome;
import io.levelwire.codecs.sbe.StampDecoder;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.journal.DamagedJournalException;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.sequencer.JournalCursor;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.agrona.BitUtil;
import org.agrona.CloseHelper;

/** Answers a request with outputs from the journal, byte for byte as they were published. */
final class JournalRetransmitter implements AutoCloseable {
    /** Outputs may lie far apart among the ticks. An answer that has an output ends after reading this much. */
    private static final long MAX_READ_BYTES = 4L << 20;

    /** Towards the limit on the rate, this many bytes read count as one sent. */
    private static final int READ_BYTES_PER_SENT = 8;

    /** What a search of the journal counts as. */
    private static final int SEEK_COST_BYTES = 64 * 1024;

    private static final int MAX_OPEN_CURSORS = 16;

    /** Where the latest answers ended, by the next output's number, so that a long recovery searches the journal once. */
    private final Map<Long, JournalCursor> cursors = new LinkedHashMap<>();

    private final StampDecoder stamp = new StampDecoder();
    private final Path journal;
    private final AnswerPublisher answers;
    private final Consumer<String> log;
    private String lastFailure = "";
    /** The cost of the searches for the answer in hand, and of what was read before the last of them. */
    private long searchCost;

    private long readBytes;
    private long sentBytes;

    JournalRetransmitter(Path journal, AnswerPublisher answers, Consumer<String> log) {
        this.journal = journal;
        this.answers = answers;
        this.log = log;
    }

    /** Answers from a journal that has the outputs up to a number. Returns the cost, in bytes sent. */
    long answer(RequestQueue.Request request, long latest) {
        long first = request.first();
        if (first > latest + 1) {
            answers.refuse(
                    request,
                    RetransmitOutcome.AHEAD,
                    "there is no output " + (first - 1) + " yet; the latest is " + latest);
            return 0;
        }
        if (first > latest) {
            answers.reply(request, RetransmitOutcome.SENT, first, "");
            return 0;
        }
        JournalCursor entries = cursors.remove(first);
        readBytes = 0;
        sentBytes = 0;
        searchCost = entries == null ? SEEK_COST_BYTES : 0;
        try {
            entries = entries == null ? JournalCursor.open(journal, mark -> mark.outputs() < first) : entries;
            if (send(request, entries, Math.min(latest, first + request.count() - 1), searchCost > 0)) {
                keep(entries);
                entries = null;
            }
        } catch (BadInputException | EnvironmentException | DamagedJournalException e) {
            // The cause names files, which are no concern of a subscriber.
            answers.refuse(
                    request,
                    RetransmitOutcome.UNREADABLE,
                    "the journal cannot be read at output " + first + "; tell the operator");
            report(e);
        } finally {
            CloseHelper.close(entries);
        }
        return searchCost + sentBytes + readBytes / READ_BYTES_PER_SENT;
    }

    /** Lets go of the journal's files, until the next answer. */
    @Override
    public void close() {
        if (!cursors.isEmpty()) {
            CloseHelper.closeAll(cursors.values());
            cursors.clear();
        }
    }

    /** Tells whether the cursor has stopped at the last output sent. */
    private boolean send(RequestQueue.Request request, JournalCursor entries, long last, boolean wasSought) {
        long next = request.first();
        while (next <= last
                && sentBytes < answers.maxAnswerBytes()
                && (readBytes < MAX_READ_BYTES || (sentBytes == 0 && wasSought))
                && entries.next()) {
            readBytes += entries.length();
            if (entries.kind() != EntryKind.OUTPUT || entries.outputs() < next) {
                continue;
            }
            int run = stamp.wrap(entries.buffer(), entries.offset() + MessageHeaderDecoder.ENCODED_LENGTH)
                    .run();
            if (run != request.run()) {
                answers.refuse(
                        request,
                        RetransmitOutcome.OTHER_RUN,
                        "the journal is of run " + run + ", not of run " + request.run());
                return false;
            }
            if (entries.outputs() > next) {
                refuseArchived(request, entries.outputs());
                return false;
            }
            if (!answers.offer(entries.buffer(), entries.offset(), entries.length())) {
                return false;
            }
            sentBytes += BitUtil.align(
                    DataHeaderFlyweight.HEADER_LENGTH + entries.length(), FrameDescriptor.FRAME_ALIGNMENT);
            next++;
        }
        if (sentBytes == 0 && !wasSought && readBytes >= MAX_READ_BYTES) {
            // Many ticks lie between the last answer and this one, and a search passes them sooner.
            searchCost = readBytes / READ_BYTES_PER_SENT + SEEK_COST_BYTES;
            readBytes = 0;
            try (JournalCursor sought = JournalCursor.open(journal, mark -> mark.outputs() < request.first())) {
                send(request, sought, last, true);
            }
            return false;
        }
        if (sentBytes == 0 && entries.outputs() >= next) {
            // What is left of the journal has only inputs.
            refuseArchived(request, entries.outputs() + 1);
            return false;
        }
        answers.reply(request, RetransmitOutcome.SENT, next, "");
        return sentBytes > 0 && entries.kind() == EntryKind.OUTPUT;
    }

    private void refuseArchived(RequestQueue.Request request, long earliest) {
        answers.reply(
                request,
                RetransmitOutcome.ARCHIVED,
                earliest,
                "the outputs before " + earliest + " are archived; ask the operator for them");
    }

    private void keep(JournalCursor entries) {
        CloseHelper.close(cursors.put(entries.outputs() + 1, entries));
        if (cursors.size() > MAX_OPEN_CURSORS) {
            CloseHelper.close(cursors.remove(cursors.keySet().iterator().next()));
        }
    }

    private void report(RuntimeException failure) {
        String line = "retransmission: " + SafeText.of(String.valueOf(failure.getMessage()));
        if (!line.equals(lastFailure)) {
            lastFailure = line;
            log.accept(line);
        }
    }
}
