package io.levelwire.engine.input;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.StartDecoder;
import io.levelwire.codecs.sbe.StartEncoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.version.EngineVersion;
import org.agrona.MutableDirectBuffer;

/**
 * The first input of a run.
 *
 * @param run tells subscribers this journal's sequence numbers from another's
 * @param maxJumpNs how far one message may move feed time; 0 to trust the feed, as for files that are checked first
 * @param maxLagNs how far a tick's own time may be behind the engine's; 0 for any
 * @param sliceLevels how many levels of a large cycle go out with one input, which also sizes the slices of a close; 0 for all
 */
public record Start(
        int run,
        TimeSource timeSource,
        long maxJumpNs,
        long maxLagNs,
        Partition partition,
        int sliceLevels,
        EngineVersion version)
        implements Input {
    public Start {
        InputFields.known(timeSource);
        Upgrade.requireKnown(version);
        require(
                maxJumpNs >= 0
                        && maxJumpNs < InputFields.END_OF_TIME_NS
                        && maxLagNs >= 0
                        && maxLagNs < InputFields.END_OF_TIME_NS,
                "a limit on time is out of range");
    }

    /** Starts a run of all the indices. */
    public Start(int run, TimeSource timeSource, long maxJumpNs, long maxLagNs) {
        this(run, timeSource, maxJumpNs, maxLagNs, Partition.WHOLE, 0, EngineVersion.LATEST);
    }

    /** Returns the same with large points in slices, for a driver that sends a clock whenever levels are owed. */
    public Start inSlices(int levels) {
        return new Start(run, timeSource, maxJumpNs, maxLagNs, partition, levels, version);
    }

    /** Returns the same under another version. */
    public Start under(EngineVersion other) {
        return new Start(run, timeSource, maxJumpNs, maxLagNs, partition, sliceLevels, other);
    }

    /** Starts a run that trusts its timestamps. */
    public Start(int run, TimeSource timeSource) {
        this(run, timeSource, 0, 0);
    }

    public static Start decode(InputMessage message) {
        return message.read(
                new StartDecoder(),
                in -> new Start(
                        in.run(),
                        in.timeSource(),
                        in.maxJumpNs(),
                        in.maxLagNs(),
                        new Partition(in.partition(), in.partitions()),
                        in.sliceLevels(),
                        in.rulesVersion() == 0 || in.rulesVersion() == StartDecoder.rulesVersionNullValue()
                                ? EngineVersion.FIRST
                                : new EngineVersion(in.rulesVersion(), in.schemaVersion())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        return new StartEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .run(run)
                .timeSource(timeSource)
                .maxJumpNs(maxJumpNs)
                .maxLagNs(maxLagNs)
                .partition((short) partition.number())
                .partitions((short) partition.count())
                .sliceLevels(sliceLevels)
                .rulesVersion(version.rules())
                .schemaVersion(version.schema())
                .limit();
    }
}
