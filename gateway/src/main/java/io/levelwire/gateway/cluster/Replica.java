package io.levelwire.gateway.cluster;

import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.EnvelopeDecoder;
import io.levelwire.codecs.sbe.EnvelopeKind;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;
import io.levelwire.engine.time.Clock;
import io.levelwire.gateway.appliance.Inbox;
import io.levelwire.gateway.core.Core;
import io.levelwire.gateway.core.Kept;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.Recorder;
import java.nio.ByteOrder;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The state that every node has in common: the engine, the senders, and how far the outputs have been published. It changes
 * only with the cluster's log, and so is the same on all of them. Market data allocates nothing.
 */
final class Replica {
    private static final int VERSION = 1;

    /** Points that an election has delayed go out late. After longer than this the cluster was down, and they are passed over. */
    private static final long OUTAGE_NS = TimeUnit.SECONDS.toNanos(30);

    private final Core core;
    private final Engine engine;
    private final Inbox inbox;

    private final Senders senders = new Senders();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final EnvelopeDecoder envelope = new EnvelopeDecoder();
    private final OutputSink toMarket;

    private long published;
    private int marketData;

    /** Starts from a {@link #snapshot}, or for null from nothing. */
    Replica(byte @Nullable [] snapshot, Recorder journal, Inbox inbox, OutputSink downstream) {
        this.inbox = inbox;

        StateIn in = snapshot == null ? null : new StateIn(snapshot);
        if (in != null) {
            if (in.integer() != VERSION) {
                throw new EnvironmentException(
                        "the cluster's snapshot is of a later version than " + VERSION, "use a newer Levelwire");
            }
            published = in.integer();
            senders.restore(in);
        }
        core = new Core(journal, downstream, sink -> in == null ? new Engine(sink) : Engine.restore(in.bytes(), sink));
        engine = core.engine();
        toMarket = core::market;
    }

    Engine engine() {
        return engine;
    }

    /** Returns the latest output that is known to have left some leader. */
    long published() {
        return published;
    }

    /** Returns how many market data messages the latest envelope held. */
    int marketData() {
        return marketData;
    }

    byte[] snapshot() {
        StateOut out = new StateOut().integer(VERSION).integer(published);
        senders.save(out);
        return out.bytes(engine.snapshot()).toBytes();
    }

    /** Applies an envelope if it is its sender's next. Returns that sender, or null if it was no envelope. */
    Senders.@Nullable Sender onEnvelope(DirectBuffer buffer, int offset, int length, long timeNs) {
        marketData = 0;
        int fixed = MessageHeaderDecoder.ENCODED_LENGTH + EnvelopeDecoder.contentsHeaderLength();
        if (length < fixed + EnvelopeDecoder.BLOCK_LENGTH
                || header.wrap(buffer, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID
                || header.templateId() != EnvelopeDecoder.TEMPLATE_ID
                || header.blockLength() < EnvelopeDecoder.BLOCK_LENGTH
                || length < fixed + header.blockLength()) {
            return null;
        }
        envelope.wrapAndApplyHeader(buffer, offset, header);
        Senders.Sender sender = senders.of(envelope.sender(), envelope.acknowledged());
        if (envelope.sequence() == sender.sequence + 1
                && (engine.isLoaded()
                        || envelope.kind() == EnvelopeKind.PART
                        || envelope.kind() == EnvelopeKind.FOLDER)) {
            sender.sequence++;
            int start = fixed + header.blockLength();
            apply(
                    sender,
                    buffer,
                    offset + start,
                    Math.max(0, Math.min(envelope.contentsLength(), length - start)),
                    timeNs);
        }
        return sender;
    }

    /** Lets the cluster's time reach the engine, if that has work to do by then. */
    void onTime(long timeNs) {
        if (timeNs >= nextTimerNs()) {
            stamp(timeNs);
            core.process();
        }
    }

    /** Returns when the cluster's time next matters. */
    long nextTimerNs() {
        return engine.isLoaded() && engine.timeSource() == TimeSource.WALL ? engine.nextTimerNs() : Clock.NEVER;
    }

    private void apply(Senders.Sender sender, DirectBuffer buffer, int offset, int length, long timeNs) {
        switch (envelope.kind()) {
            case MARKET -> {
                long refusals = engine.refusalCount();
                stamp(timeNs);
                marketData = Frames.forEach(buffer, offset, length, toMarket);
                core.process();
                sender.refusals += engine.refusalCount() - refusals;
            }
            case PART -> sender.parts.addRaw(buffer, offset, length);
            case COMMAND ->
                forWhole(
                        sender, buffer, offset, length, (command, at, size) -> obey(sender, command, at, size, timeNs));
            case FOLDER ->
                forWhole(
                        sender, buffer, offset, length, engine.inputCount() > 0 ? (input, at, size) -> {} : this::load);
            case PUBLISHED ->
                published = length < Long.BYTES
                        ? published
                        : Math.max(
                                published,
                                Math.min(engine.outputCount(), buffer.getLong(offset, ByteOrder.LITTLE_ENDIAN)));
            default -> {}
        }
    }

    private static void forWhole(
            Senders.Sender sender, DirectBuffer lastPart, int offset, int length, OutputSink sink) {
        Frames whole = sender.parts;
        sender.parts = new Frames();
        whole.addRaw(lastPart, offset, length);
        Frames.forEach(whole.buffer(), 0, whole.length(), sink);
    }

    private void load(DirectBuffer input, int offset, int length) {
        core.command(input, offset, length);
        core.process();
    }

    private void obey(Senders.Sender sender, DirectBuffer command, int offset, int length, long timeNs) {
        sender.answer = new byte[0];
        core.tap((output, at, size) -> {
            if (new MessageHeaderDecoder().wrap(output, at).templateId() == AcknowledgementDecoder.TEMPLATE_ID) {
                sender.answer = Kept.of(EntryKind.OUTPUT, output, at, size).bytes();
            }
        });
        stamp(timeNs);
        core.command(command, offset, inbox.admitCommand(command, offset, length));
        core.process();
        core.tap(null);
    }

    private void stamp(long timeNs) {
        if (engine.timeSource() == TimeSource.WALL) {
            core.clock(timeNs, timeNs - OUTAGE_NS > engine.nextTimerNs());
        }
    }
}
