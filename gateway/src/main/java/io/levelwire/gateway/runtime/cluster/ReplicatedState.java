package io.levelwire.gateway.runtime.cluster;

import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.EnvelopeDecoder;
import io.levelwire.codecs.sbe.EnvelopeKind;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.UpgradeDecoder;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.input.Outage;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import io.levelwire.engine.version.SchemaLayout;
import io.levelwire.gateway.access.SessionPrincipal;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalRecorder;
import io.levelwire.gateway.runtime.AlarmRing;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Sequencer;
import java.nio.ByteOrder;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The state that every node has in common: the engine, the senders, and how far the outputs have been published. It
 * changes only with the cluster's log, and so is the same on all of them. Market data allocates nothing.
 */
final class ReplicatedState {
    /** A snapshot of this version holds the engine's. */
    private static final int WITH_ENGINE = 1;

    /** One of this version holds only the engine's input count, and leaves the rest to the node's journal. */
    private static final int VERSION = 2;

    private static final int SHORTEST_UPGRADE = SchemaLayout.of(1).blockLength(UpgradeDecoder.TEMPLATE_ID);
    private static final int SHORTEST_ENVELOPE = SchemaLayout.of(0).blockLength(EnvelopeDecoder.TEMPLATE_ID);

    /** Dissemination cycles delayed by an election go out late. After a longer outage than this they are skipped. */
    private static final long OUTAGE_NS = TimeUnit.SECONDS.toNanos(30);

    /** A feed waits this long for a leader unless told otherwise, so after a longer silence ticks may have been lost. */
    private static final long FEED_PATIENCE_NS = TimeUnit.SECONDS.toNanos(10);

    /** A timer costs a round of consensus, so each brings several slices. The log's meaning depends on this. */
    private static final int SLICES_PER_TIMER = 4;

    private final Sequencer sequencer;
    private final Engine engine;
    private final AlarmRing alarms;

    private final NodeVersions nodeVersions;
    private final SenderRegistry senders = new SenderRegistry();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final EnvelopeDecoder envelope = new EnvelopeDecoder();
    private final MessageFrames.Handler toMarket;

    private long published;

    /** Whether the leader has asked that the slices of a close or a day's start wait for its subscribers. */
    private boolean slicesWait;

    private int marketData;
    /** The cluster's time at the latest envelope or timer. */
    private long lastEntryNs;

    /** Where the engine comes from if a snapshot does not hold it. */
    interface EngineSource {
        Engine engineAfter(long inputs, OutputSink sink);
    }

    /** Starts from a {@link #snapshot}, or for null from nothing. */
    ReplicatedState(
            byte @Nullable [] snapshot,
            JournalRecorder journal,
            EngineSource engines,
            AlarmRing alarms,
            NodeVersions nodeVersions,
            OutputSink downstream) {
        this.nodeVersions = nodeVersions;
        this.alarms = alarms;

        StateReader in = snapshot == null ? null : new StateReader(snapshot);
        long version = in == null ? VERSION : in.integer();
        if (in != null) {
            if (version != VERSION && version != WITH_ENGINE) {
                throw new EnvironmentException(
                        "the cluster's snapshot is of a later version than " + VERSION, "use a newer Levelwire");
            }
            published = in.integer();
            senders.restore(in);
        }
        sequencer = new Sequencer(journal, downstream, sink -> {
            if (in == null) {
                return new Engine(sink);
            }
            return version == WITH_ENGINE ? Engine.restore(in.bytes(), sink) : engines.engineAfter(in.integer(), sink);
        });
        engine = sequencer.engine();
        toMarket = sequencer::market;
        lastEntryNs = in != null && flagsOutages() ? in.integer() : 0;
        slicesWait = in != null && slicesCloses() && in.integer() != 0;
    }

    /** Returns how many inputs the engine had had at a {@link #snapshot}. */
    static long inputCountOf(byte[] snapshot) {
        StateReader in = new StateReader(snapshot);
        long version = in.integer();
        in.integer();
        new SenderRegistry().restore(in);
        return version == WITH_ENGINE
                ? Engine.restore(in.bytes(), (buffer, offset, length) -> {}).inputCount()
                : in.integer();
    }

    Engine engine() {
        return engine;
    }

    /** Returns the latest output that some leader is known to have published. */
    long published() {
        return published;
    }

    /** Tells whether the slices of a close or a day's start are waiting. Those of a dissemination cycle never do. */
    boolean slicesWait() {
        return slicesWait;
    }

    /** Returns the contents of a {@code PUBLISHED} envelope. */
    static MessageFrames leaderReport(long published, boolean slicesWait) {
        UnsafeBuffer bytes = new UnsafeBuffer(new byte[Long.BYTES + 1]);
        bytes.putLong(0, published, ByteOrder.LITTLE_ENDIAN);
        bytes.putByte(Long.BYTES, (byte) (slicesWait ? 1 : 0));
        MessageFrames contents = new MessageFrames();
        contents.addRaw(bytes, 0, bytes.capacity());
        return contents;
    }

    /** Returns how many market data messages the latest envelope held. */
    int marketData() {
        return marketData;
    }

    /**
     * Returns a snapshot. Saving the engine would stall the levels, so it is left out unless it is asked for, or the
     * first release may yet have to read it.
     */
    byte[] snapshot(boolean withEngine) {
        boolean whole = withEngine || engine.version().equals(EngineVersion.FIRST);
        StateWriter out =
                new StateWriter().integer(whole ? WITH_ENGINE : VERSION).integer(published);
        senders.save(out);
        if (whole) {
            out.bytes(engine.snapshot());
        } else {
            out.integer(engine.inputCount());
        }
        if (flagsOutages()) {
            out.integer(lastEntryNs);
        }
        if (slicesCloses()) {
            out.integer(slicesWait ? 1 : 0);
        }
        return out.toBytes();
    }

    /** Takes the start of a leader's term. A fail-over loses nothing, but a long time without a leader is an outage. */
    void onNewLeader(long timeNs) {
        if (engine.isLoaded() && flagsOutages() && timeNs - lastEntryNs > FEED_PATIENCE_NS) {
            sequencer.control(new Outage());
            sequencer.process();
        }
    }

    private boolean slicesCloses() {
        return engine.version().has(RuleChange.CLOSES_IN_SLICES);
    }

    private boolean flagsOutages() {
        return engine.version().has(RuleChange.OUTAGES_ARE_FLAGGED);
    }

    /** Tells whether the latest envelope was a feed's without market data, which asks what has been journaled. */
    boolean isAskedForReport() {
        return marketData == 0 && envelope.kind() == EnvelopeKind.MARKET;
    }

    /** Applies an envelope if it is its sender's next. Returns that sender, or null if it was no envelope of the session's. */
    SenderRegistry.@Nullable Sender onEnvelope(
            SessionPrincipal principal, DirectBuffer buffer, int offset, int length, long timeNs) {
        marketData = 0;
        lastEntryNs = timeNs;
        int fixed = MessageHeaderDecoder.ENCODED_LENGTH + EnvelopeDecoder.contentsHeaderLength();
        if (length < fixed + SHORTEST_ENVELOPE
                || header.wrap(buffer, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID
                || header.templateId() != EnvelopeDecoder.TEMPLATE_ID
                || header.blockLength() < SHORTEST_ENVELOPE
                || length < fixed + header.blockLength()) {
            return null;
        }
        envelope.wrapAndApplyHeader(buffer, offset, header);
        if (!principal.admitsSender(envelope.sender())) {
            return null;
        }
        SenderRegistry.Sender sender = senders.of(envelope.sender(), envelope.acknowledged());
        if (envelope.sequence() == sender.sequence + 1
                && (engine.isLoaded()
                        || envelope.kind() == EnvelopeKind.PART
                        || envelope.kind() == EnvelopeKind.FOLDER)) {
            if (!principal.admitsSignature(envelope.kind(), sender.parts, buffer, offset, length)) {
                return null;
            }
            sender.sequence++;
            if (!principal.admitsKind(envelope.kind())) {
                sender.answer = SessionPrincipal.notPermitted();
                sender.parts = new MessageFrames();
                return sender;
            }
            int start = fixed + header.blockLength();
            apply(
                    principal,
                    sender,
                    buffer,
                    offset + start,
                    Math.max(0, Math.min(envelope.contentsLength(), length - start)),
                    timeNs);
        }
        return sender;
    }

    /** Lets the cluster's time reach the engine if that has work to do by then, and does the next few slices. */
    void onTime(long timeNs) {
        lastEntryNs = timeNs;
        if (timeNs >= nextTimerNs(timeNs)) {
            journalClock(timeNs);
            sequencer.process();
        }
        for (int slice = 0; slice < SLICES_PER_TIMER && owesSlices(); slice++) {
            sequencer.clock(engine.timeNs(), engine.timeSource() == TimeSource.FEED);
            sequencer.process();
        }
    }

    /** Returns when the cluster's time next matters, given what it is now. A slice is due at once, behind the ticks in the log. */
    long nextTimerNs(long nowNs) {
        if (owesSlices()) {
            return nowNs;
        }
        return engine.isLoaded() && engine.timeSource() == TimeSource.WALL ? engine.nextTimerNs() : EngineClock.NEVER;
    }

    private boolean owesSlices() {
        return engine.owesLevels() || (engine.owesSessionWork() && !slicesWait);
    }

    private void apply(
            SessionPrincipal principal,
            SenderRegistry.Sender sender,
            DirectBuffer buffer,
            int offset,
            int length,
            long timeNs) {
        switch (envelope.kind()) {
            case MARKET -> {
                long refusals = engine.refusalCount();
                journalClock(timeNs);
                marketData = MessageFrames.forEach(buffer, offset, length, toMarket);
                sequencer.process();
                sender.refusals += engine.refusalCount() - refusals;
            }
            case PART -> sender.parts.addRaw(buffer, offset, length);
            case COMMAND ->
                forEachReassembled(
                        sender,
                        buffer,
                        offset,
                        length,
                        principal.naming((command, at, size) -> applyCommand(sender, command, at, size, timeNs)));
            case FOLDER ->
                forEachReassembled(
                        sender, buffer, offset, length, engine.inputCount() > 0 ? (input, at, size) -> {} : this::load);
            case PUBLISHED -> onLeaderReport(buffer, offset, length);
            case NODE_VERSION -> nodeVersions.onAnnouncement(buffer, offset, length, timeNs);
            case UPGRADE -> MessageFrames.forEach(buffer, offset, length, this::upgrade);
            default -> {}
        }
    }

    /** Only the leader knows its backlog, so its pacing reaches every node through the log. The first release sends no flag. */
    private void onLeaderReport(DirectBuffer buffer, int offset, int length) {
        if (length >= Long.BYTES) {
            published = Math.max(
                    published, Math.min(engine.outputCount(), buffer.getLong(offset, ByteOrder.LITTLE_ENDIAN)));
            slicesWait = slicesCloses() && length > Long.BYTES && buffer.getByte(offset + Long.BYTES) != 0;
        }
    }

    private static void forEachReassembled(
            SenderRegistry.Sender sender, DirectBuffer lastPart, int offset, int length, MessageFrames.Handler sink) {
        MessageFrames whole = sender.parts;
        sender.parts = new MessageFrames();
        whole.addRaw(lastPart, offset, length);
        MessageFrames.forEach(whole.buffer(), 0, whole.length(), sink);
    }

    /** A node that lacks the version stops, because it would go on to publish other bytes than the rest. */
    private void upgrade(DirectBuffer input, int offset, int length) {
        if (length < MessageHeaderDecoder.ENCODED_LENGTH + SHORTEST_UPGRADE
                || header.wrap(input, offset).templateId() != UpgradeDecoder.TEMPLATE_ID
                || header.schemaId() != MessageHeaderDecoder.SCHEMA_ID) {
            return;
        }
        UpgradeDecoder upgrade = new UpgradeDecoder().wrapAndApplyHeader(input, offset, header);
        EngineVersion version = new EngineVersion(upgrade.rulesVersion(), upgrade.schemaVersion());
        if (!EngineVersion.LATEST.includes(version)) {
            throw new EnvironmentException("the cluster has been upgraded to " + version, "use a newer Levelwire");
        }
        if (!engine.version().includes(version)) {
            load(input, offset, length);
        }
    }

    private void load(DirectBuffer input, int offset, int length) {
        sequencer.command(input, offset, length);
        sequencer.process();
    }

    private void applyCommand(SenderRegistry.Sender sender, DirectBuffer command, int offset, int length, long timeNs) {
        sender.answer = new byte[0];
        sequencer.tap((output, at, size) -> {
            if (new MessageHeaderDecoder().wrap(output, at).templateId() == AcknowledgementDecoder.TEMPLATE_ID) {
                sender.answer =
                        MessageCopy.of(EntryKind.OUTPUT, output, at, size).bytes();
            }
        });
        journalClock(timeNs);
        sequencer.command(command, offset, alarms.admitCommand(command, offset, length));
        sequencer.process();
        sequencer.tap(null);
    }

    private void journalClock(long timeNs) {
        if (engine.timeSource() == TimeSource.WALL) {
            sequencer.clock(timeNs, timeNs - OUTAGE_NS > engine.nextTimerNs());
        }
    }
}
