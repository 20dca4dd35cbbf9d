package io.levelwire.gateway.tool.fix;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.DriverLostException;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.tool.watch.HeartbeatMonitor;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.agrona.concurrent.IdleStrategy;

/** Follows the appliance on the subscriber's thread, and queues what happens for a {@link FixAcceptor}. */
public final class LevelRelay implements LevelListener {
    private static final long SWEEP_NS = TimeUnit.MILLISECONDS.toNanos(100);

    /** Long enough for the refresh to have repaired every level after a gap. */
    private static final long REPAIR_NS = TimeUnit.SECONDS.toNanos(3);

    private final FixAcceptor acceptor;
    private final Consumer<String> log;
    private final HeartbeatMonitor heartbeats = new HeartbeatMonitor();
    private final IdentityHashMap<IndexLevel, IndexState> relayed = new IdentityHashMap<>();
    private final LevelView view;
    private FeedEvent.SignalState signal = FeedEvent.SignalState.CURRENT;
    private long sweepDueNs = System.nanoTime();
    private long repairEndNs = System.nanoTime();

    public LevelRelay(FixAcceptor acceptor, Consumer<String> log) {
        this.acceptor = acceptor;
        this.log = log;
        view = new LevelView(this);
        heartbeats.follow(view);
    }

    /**
     * Relays over one connection. A later call recovers what was missed in between.
     *
     * @param onJoined runs once the acceptor has been given every index
     */
    public void follow(DriverConnection connection, Duration timeout, Runnable onJoined, BooleanSupplier goesOn) {
        LevelSubscriber subscriber = new LevelSubscriber(connection, view);
        subscriber.join(timeout);
        heartbeats.reset();
        sweep(true);
        onJoined.run();
        IdleStrategy idle = IdleMode.BACKOFF.strategy();
        try {
            while (goesOn.getAsBoolean()) {
                acceptor.check();
                int work = subscriber.poll();
                updateSignal();
                long nowNs = System.nanoTime();
                if (nowNs - sweepDueNs >= 0) {
                    sweepDueNs = nowNs + SWEEP_NS;
                    // While outputs are waiting, the refresh may be ahead of them.
                    sweep(!view.isBehind() && (work == 0 || nowNs - repairEndNs < 0));
                }
                idle.idle(work);
            }
        } catch (DriverLostException lost) {
            setSignal(FeedEvent.SignalState.NO_SIGNAL);
            throw lost;
        }
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {
        if (view.isBehind()) {
            updateSignal();
        }
        acceptor.publish(new FeedEvent.LevelChange(copy(index)));
    }

    @Override
    public void onClose(IndexLevel index, IndexCloseDecoder close) {
        acceptor.publish(new FeedEvent.ClosingLevel(
                copy(index),
                LocalDate.ofEpochDay(close.date()),
                close.level(),
                close.decimals(),
                close.status(),
                close.replaces(),
                close.superseded() == Bool.TRUE));
    }

    @Override
    public void onCorrection(IndexLevel index, IndexCloseDecoder correction) {
        if (correction.superseded() == Bool.TRUE) {
            onClose(index, correction);
        }
    }

    @Override
    public void onHeartbeat(boolean stopping) {
        heartbeats.onHeartbeat(stopping);
    }

    @Override
    public void onGap(long firstSequence, long lastSequence) {
        repairEndNs = System.nanoTime() + REPAIR_NS;
        log.accept(NoticeText.ofGap(firstSequence, lastSequence));
    }

    @Override
    public void onRetransmitRefusal(RetransmitReplyDecoder reply) {
        log.accept(NoticeText.of(reply.sbeRewind()));
    }

    private IndexState copy(IndexLevel index) {
        IndexState state = IndexState.of(index, relayed.get(index));
        relayed.put(index, state);
        return state;
    }

    /** Relays what the view learns without a call to its listener: indices that come and go, and refreshed levels. */
    private void sweep(boolean withLevels) {
        for (IndexLevel index : view.indices()) {
            IndexState known = relayed.get(index);
            if (known == null || (withLevels && !known.isLevelOf(index))) {
                acceptor.publish(new FeedEvent.LevelChange(copy(index)));
            }
        }
        if (view.isComplete() && relayed.size() > view.indices().size()) {
            Set<IndexLevel> present = new HashSet<>(view.indices());
            relayed.forEach((index, state) -> {
                if (view.index(Symbols.key(index.id())) == null) {
                    acceptor.publish(new FeedEvent.IndexRemoval(state.key()));
                }
            });
            relayed.keySet().retainAll(present);
        }
    }

    private void updateSignal() {
        if (view.isBehind()) {
            setSignal(FeedEvent.SignalState.BEHIND);
        } else {
            setSignal(heartbeats.isHeard() ? FeedEvent.SignalState.CURRENT : FeedEvent.SignalState.NO_SIGNAL);
        }
    }

    private void setSignal(FeedEvent.SignalState next) {
        if (next != signal) {
            signal = next;
            acceptor.publish(next);
            log.accept(
                    switch (next) {
                        case CURRENT -> "The levels are current again.";
                        case BEHIND -> NoticeText.RECOVERING;
                        case NO_SIGNAL -> NoticeText.NO_SIGNAL;
                    });
        }
    }
}
