package io.levelwire.gateway.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.codecs.sbe.EnvelopeEncoder;
import io.levelwire.codecs.sbe.EnvelopeKind;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.UpgradeEncoder;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.input.Upgrade;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.gateway.access.SessionPrincipal;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalRecorder;
import io.levelwire.gateway.runtime.AlarmRing;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Sequencer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.IoUtil;
import org.agrona.concurrent.UnsafeBuffer;

class ReplicatedStateTest {
    private static final int ENVELOPES = 40;

    private final NodeVersions versions = new NodeVersions();
    private final Map<Long, byte[]> journaled = new HashMap<>();
    private final List<Long> applied = new ArrayList<>();
    private final JournalRecorder journal = (kind, buffer, offset, length) -> {
        if (kind == EntryKind.MARKET && length == Long.BYTES) {
            applied.add(buffer.getLong(offset));
        }
    };

    /** A client sends again from anywhere, envelopes are lost, and the node goes through a snapshot at any point. */
    @Property(tries = 50, seed = "10")
    void whateverIsSentAgainEachEnvelopeAppliesOnceAndInOrder(@ForAll long seed) {
        Random random = new Random(seed);
        applied.clear();
        ReplicatedState replica = replica(null);
        MessageFrames folder = frames(new Start(1, TimeSource.FEED), new Loaded());
        offer(replica, 1, 1, EnvelopeKind.PART, folder.buffer(), 0, 9);
        replica = replica(replica.snapshot(true));
        offer(replica, 1, 2, EnvelopeKind.FOLDER, folder.buffer(), 9, folder.length() - 9);
        offer(replica, 2, 1, EnvelopeKind.FOLDER, folder.buffer(), 0, folder.length());
        assertThat(replica.engine().inputCount()).isEqualTo(2);

        for (long acknowledged = 0; acknowledged < ENVELOPES; ) {
            long sequence = Math.max(1, Math.min(ENVELOPES, acknowledged + random.nextInt(7) - 2));
            MessageFrames contents = new MessageFrames();
            UnsafeBuffer number = new UnsafeBuffer(new byte[Long.BYTES]);
            number.putLong(0, sequence);
            contents.add(number, 0, Long.BYTES);
            acknowledged = offer(replica, 3, sequence, EnvelopeKind.MARKET, contents.buffer(), 0, contents.length());
            replica = random.nextInt(10) == 0 ? replica(replica.snapshot(true)) : replica;
        }

        assertThat(applied)
                .isEqualTo(LongStream.rangeClosed(1, ENVELOPES).boxed().toList());
    }

    @Property(tries = 300, seed = "11")
    void aDamagedEnvelopeBreaksNothing(@ForAll long seed) {
        Random random = new Random(seed);
        ReplicatedState replica = replica(null);
        MessageFrames folder = frames(new Start(1, TimeSource.FEED), new Loaded());
        offer(replica, 1, 1, EnvelopeKind.FOLDER, folder.buffer(), 0, folder.length());
        byte[] message =
                envelope(1, 2, EnvelopeKind.get((short) random.nextInt(7)), folder.buffer(), 0, folder.length());
        message[random.nextInt(message.length)] = (byte) random.nextInt();
        int length = random.nextBoolean() ? message.length : random.nextInt(message.length);

        replica.onEnvelope(
                new SessionPrincipal((reason, name) -> {}), new UnsafeBuffer(message, 0, length), 0, length, 0);

        assertThat(replica.engine().refusalCount()).isEqualTo(replica.engine().inputCount() - 2);
    }

    @Example
    void announcementsLeaveTheEngineAloneAndCountOnlyWhenAllAreFresh() {
        ReplicatedState replica = underFirstVersion();
        byte[] before = replica.engine().snapshot();
        announce(replica, 0, 1, EngineVersion.LATEST, 0);
        announce(replica, 1, 1, new EngineVersion(99, 99), 1);
        assertThat(versions.common(3)).isEmpty();
        announce(replica, 2, 1, EngineVersion.LATEST, NodeVersions.FRESH_NS + 1);
        assertThat(versions.common(3)).isEmpty();
        announce(replica, 0, 2, EngineVersion.LATEST, NodeVersions.FRESH_NS + 1);
        assertThat(versions.common(3)).contains(EngineVersion.LATEST);
        announce(replica, 2, 2, new EngineVersion(1, 1), NodeVersions.FRESH_NS + 1);
        assertThat(versions.common(3)).contains(new EngineVersion(1, 1));
        assertThat(replica.engine().snapshot()).isEqualTo(before);
    }

    @Example
    void anUpgradeAppliesOnceAndOutlivesASnapshot() {
        ReplicatedState replica = underFirstVersion();
        MessageFrames upgrade = frames(new Upgrade(EngineVersion.LATEST));
        offer(replica, 2, 1, EnvelopeKind.UPGRADE, upgrade.buffer(), 0, upgrade.length());
        offer(replica, 3, 1, EnvelopeKind.UPGRADE, upgrade.buffer(), 0, upgrade.length());
        Engine restored = replica(replica.snapshot(true)).engine();
        assertThat(restored.version()).isEqualTo(EngineVersion.LATEST);
        assertThat(restored.inputCount()).isEqualTo(3);
    }

    @Example
    void aNodeThatLacksTheClustersVersionStops() {
        ReplicatedState replica = underFirstVersion();
        MessageFrames upgrade = frames(buffer -> new UpgradeEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .rulesVersion(99)
                .schemaVersion(1)
                .limit());
        assertThatThrownBy(() -> offer(replica, 2, 1, EnvelopeKind.UPGRADE, upgrade.buffer(), 0, upgrade.length()))
                .isInstanceOf(EnvironmentException.class)
                .hasMessageContaining("rules 99");
    }

    @Example
    void aLongTimeWithoutALeaderIsAnOutageAndAFailOverIsNot() {
        long secondNs = TimeUnit.SECONDS.toNanos(1);
        ReplicatedState replica = replica(null);
        MessageFrames folder = frames(new Start(1, TimeSource.FEED), new Loaded());
        offer(replica, 1, 1, EnvelopeKind.FOLDER, folder.buffer(), 0, folder.length());
        replica.onTime(100 * secondNs);
        replica = replica(replica.snapshot(true));

        replica.onNewLeader(103 * secondNs);
        assertThat(replica.engine().inputCount()).isEqualTo(2);
        replica.onNewLeader(111 * secondNs);
        assertThat(replica.engine().inputCount()).isEqualTo(3);
        assertThat(replica.engine().refusalCount()).isZero();
    }

    @Example
    void aCloseWaitsFromOneReportOfTheLeaderToTheNextAndThroughASnapshot() throws IOException {
        ReplicatedState replica = closing();
        MessageFrames wait = ReplicatedState.leaderReport(0, true);
        offer(replica, 2, 1, EnvelopeKind.PUBLISHED, wait.buffer(), 0, wait.length());
        long inputs = replica.engine().inputCount();

        replica = replica(replica.snapshot(true));
        replica.onTime(1);
        assertThat(replica.nextTimerNs(1)).isEqualTo(EngineClock.NEVER);
        assertThat(replica.engine().inputCount()).isEqualTo(inputs);

        MessageFrames goOn = ReplicatedState.leaderReport(0, false);
        offer(replica, 2, 2, EnvelopeKind.PUBLISHED, goOn.buffer(), 0, goOn.length());
        assertThat(replica.nextTimerNs(2)).isEqualTo(2);
        replica.onTime(2);
        assertThat(replica.engine().inputCount()).isGreaterThan(inputs);
    }

    @Example
    void aSnapshotLeavesTheEngineToTheJournal() throws IOException {
        ReplicatedState replica = closing();
        journaled.put(replica.engine().inputCount(), replica.engine().snapshot());
        byte[] snapshot = replica.snapshot(false);

        assertThat(snapshot).hasSizeLessThan(200);
        assertThat(replica(snapshot).snapshot(true)).isEqualTo(replica.snapshot(true));
    }

    @Example
    void aSnapshotUnderTheFirstVersionIsOneThatTheFirstReleaseReads() {
        ReplicatedState replica = underFirstVersion();
        assertThat(replica.snapshot(false)).isEqualTo(replica.snapshot(true));
    }

    /** Returns a replica in the middle of a close. */
    private ReplicatedState closing() throws IOException {
        ReplicatedState replica = replica(null);
        MessageFrames folder = new MessageFrames();
        JournalRecorder inputs = (kind, buffer, offset, length) -> {
            if (kind != EntryKind.OUTPUT) {
                folder.add(buffer, offset, length);
            }
        };
        Path directory = Files.createTempDirectory("family");
        try {
            LargeFamily.write(directory, 100);
            new Startup(
                            directory,
                            directory.resolve("journal"),
                            TimeLimits.of(TimeSource.FEED),
                            new ProblemReport(line -> {}),
                            line -> {})
                    .load(new Sequencer(inputs, (buffer, offset, length) -> {}, Engine::new), 0);
        } finally {
            IoUtil.delete(directory.toFile(), false);
        }
        offer(replica, 1, 1, EnvelopeKind.FOLDER, folder.buffer(), 0, folder.length());
        MessageFrames close = new MessageFrames();
        LargeFamily.open((buffer, length) -> close.add(buffer, 0, length));
        LargeFamily.close((buffer, length) -> close.add(buffer, 0, length));
        offer(replica, 1, 2, EnvelopeKind.MARKET, close.buffer(), 0, close.length());
        assertThat(replica.engine().owesSessionWork()).isTrue();
        return replica;
    }

    private ReplicatedState underFirstVersion() {
        ReplicatedState replica = replica(null);
        MessageFrames folder = frames(new Start(1, TimeSource.FEED).under(EngineVersion.FIRST), new Loaded());
        offer(replica, 1, 1, EnvelopeKind.FOLDER, folder.buffer(), 0, folder.length());
        return replica;
    }

    private static MessageFrames frames(Input... inputs) {
        MessageFrames frames = new MessageFrames();
        Stream.of(inputs).map(MessageCopy::of).forEach(input -> frames.add(input.buffer(), 0, input.length()));
        return frames;
    }

    private static void announce(ReplicatedState replica, int node, long sequence, EngineVersion version, long timeNs) {
        MessageFrames contents = NodeVersions.announcement(node, version);
        byte[] message =
                envelope(100 + node, sequence, EnvelopeKind.NODE_VERSION, contents.buffer(), 0, contents.length());
        replica.onEnvelope(
                new SessionPrincipal((reason, name) -> {}), new UnsafeBuffer(message), 0, message.length, timeNs);
    }

    private ReplicatedState replica(byte[] snapshot) {
        return new ReplicatedState(
                snapshot,
                journal,
                (inputs, sink) -> Engine.restore(journaled.get(inputs), sink),
                new AlarmRing(() -> {}),
                versions,
                (buffer, offset, length) -> {});
    }

    private static long offer(
            ReplicatedState replica,
            long sender,
            long sequence,
            EnvelopeKind kind,
            DirectBuffer contents,
            int offset,
            int length) {
        byte[] message = envelope(sender, sequence, kind, contents, offset, length);
        return replica.onEnvelope(
                        new SessionPrincipal((reason, name) -> {}), new UnsafeBuffer(message), 0, message.length, 0)
                .sequence;
    }

    private static byte[] envelope(
            long sender, long sequence, EnvelopeKind kind, DirectBuffer contents, int offset, int length) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        int size = new EnvelopeEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .sender(sender)
                .sequence(sequence)
                .acknowledged(0)
                .kind(kind)
                .putContents(contents, offset, length)
                .limit();
        return Arrays.copyOf(buffer.byteArray(), size);
    }
}
