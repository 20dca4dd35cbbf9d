package io.levelwire.gateway.tool.watch;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.Trigger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Knows from the heartbeats whether what a view shows is current. With partitions, that takes every one of them. */
public final class HeartbeatMonitor implements LevelListener {
    private static final long SILENCE_NS = TimeUnit.SECONDS.toNanos(3);

    private final Map<Integer, Long> heardNs = new HashMap<>();
    private final Set<Integer> stopped = new HashSet<>();

    private @Nullable LevelView view;
    private long resetNs = System.nanoTime();

    public void follow(LevelView fed) {
        view = fed;
    }

    /** Counts the silence from now. */
    public void reset() {
        resetNs = System.nanoTime();
        heardNs.clear();
        stopped.clear();
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onHeartbeat(boolean stopping) {
        int partition = view == null ? 1 : view.partition();
        heardNs.put(partition, System.nanoTime());
        if (stopping) {
            stopped.add(partition);
        } else {
            stopped.remove(partition);
        }
    }

    /** Tells whether every partition has stopped cleanly. */
    public boolean hasStopped() {
        return stopped.size() >= partitions();
    }

    public boolean isHeard() {
        long nowNs = System.nanoTime();
        return stopped.isEmpty()
                && IntStream.rangeClosed(1, partitions())
                        .allMatch(partition -> nowNs - heardNs.getOrDefault(partition, resetNs) < SILENCE_NS);
    }

    private int partitions() {
        return view == null ? 1 : view.partitions();
    }
}
