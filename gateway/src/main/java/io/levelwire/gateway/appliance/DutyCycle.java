package io.levelwire.gateway.appliance;

import io.aeron.FragmentAssembler;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.FrameDescriptor;
import io.aeron.logbuffer.Header;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.core.Core;
import io.levelwire.gateway.transport.Link;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.EpochNanoClock;

/** One turn of the core thread: poll, stamp, journal, calculate, publish. It never waits, and ticks never allocate. */
final class DutyCycle implements FragmentHandler {
    private static final int FRAGMENTS_PER_CYCLE = 64;
    private static final long HOUSEKEEPING_NS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final int COMMAND_HEAD_LENGTH =
            MessageHeaderDecoder.ENCODED_LENGTH + OperatorCommandDecoder.BLOCK_LENGTH;

    private final Core core;
    private final Engine engine;
    private final Subscription market;
    private final Subscription commands;
    private final FragmentHandler onCommand = new FragmentAssembler(this::onCommand);
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final OperatorCommandDecoder command = new OperatorCommandDecoder();
    private final Outlet outlet;
    private final Refresher refresher;
    private final Counters counters;
    private final EpochNanoClock wallClock;
    private final boolean wallTime;
    private long nowNs;
    private long housekeepingDueNs;
    private boolean stamped;

    DutyCycle(Core core, Link link, Outlet outlet, Counters counters, EpochNanoClock wallClock) {
        this.core = core;
        this.outlet = outlet;
        this.counters = counters;
        this.wallClock = wallClock;
        engine = core.engine();
        wallTime = engine.timeSource() == TimeSource.WALL;
        refresher = new Refresher(engine.directory(), outlet.levels, link.publishOutputs(Streams.REFRESH));
        commands = link.subscribeToControl(Streams.COMMANDS);
        market = link.subscribeToMarketData();
        counters.update(engine);
    }

    /** Returns a count of work done. */
    int run() {
        nowNs = wallClock.nanoTime();
        stamped = false;
        int ticks = market.poll(this, FRAGMENTS_PER_CYCLE);
        int work = ticks;
        boolean housekeeping = nowNs >= housekeepingDueNs;
        if (housekeeping) {
            work += commands.poll(onCommand, FRAGMENTS_PER_CYCLE);
        }
        if (wallTime && nowNs >= engine.nextTimerNs()) {
            stamp();
            work++;
        }
        if (work > 0) {
            core.process();
            counters.update(engine);
            counters.marketMessages.getAndAddRelease(ticks);
        }
        if (housekeeping) {
            housekeepingDueNs = nowNs + HOUSEKEEPING_NS;
            counters.pulse.setRelease(TimeUnit.NANOSECONDS.toMillis(nowNs));
        }
        return work + outlet.levels.drain() + refresher.poll(nowNs);
    }

    @Override
    public void onFragment(DirectBuffer buffer, int offset, int length, Header frame) {
        // Market data fits one frame. The first piece of a longer message is enough for the engine to refuse it.
        if ((frame.flags() & FrameDescriptor.BEGIN_FRAG_FLAG) != 0) {
            stamp();
            core.market(buffer, offset, length);
        }
    }

    /** Anything but a command is journaled as an empty one, which the engine refuses: it must not pass for our own. */
    private void onCommand(DirectBuffer buffer, int offset, int length, Header frame) {
        boolean isCommand = length >= COMMAND_HEAD_LENGTH
                && length <= COMMAND_HEAD_LENGTH + Integer.BYTES + OperatorCommand.MAX_LOAD_BYTES
                && header.wrap(buffer, offset).templateId() == OperatorCommandDecoder.TEMPLATE_ID
                && command.wrap(buffer, offset + header.encodedLength(), OperatorCommandDecoder.BLOCK_LENGTH, 0)
                                .kind()
                        != CommandKind.SKIP;
        stamp();
        core.command(buffer, offset, isCommand ? length : 0);
        if (isCommand) {
            outlet.notice(buffer, offset, COMMAND_HEAD_LENGTH);
        }
    }

    /** In wall time, the clock is an input like any other: once a cycle, ahead of that cycle's ticks. */
    private void stamp() {
        if (wallTime && !stamped) {
            stamped = true;
            core.clock(nowNs, false);
        }
    }
}
