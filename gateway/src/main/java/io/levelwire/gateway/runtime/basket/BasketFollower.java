package io.levelwire.gateway.runtime.basket;

import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.ReplayStart;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.nio.file.Path;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** A second engine that follows the journal while baskets are wanted, so that nobody queries the live one. */
final class BasketFollower implements AutoCloseable {
    private static final int INPUTS_PER_BATCH = 20_000;

    /** The share of the heap that may be in use before a second engine is added to it. */
    private static final double MAX_HEAP_SHARE = 0.4;

    private final Path journal;
    private @Nullable Replay replay;
    private boolean atEnd;

    BasketFollower(Path journal) {
        this.journal = journal;
    }

    /** Applies a batch of inputs, after restoring the newest snapshot if it has no engine yet. */
    Engine advance() {
        if (replay == null) {
            checkHeap();
            replay = Replay.open(journal, ReplayStart.ANY, line -> {});
        }
        replay.poll();
        atEnd = false;
        for (int i = 0; i < INPUTS_PER_BATCH && !atEnd; i++) {
            atEnd = !replay.next();
            if (!atEnd) {
                replay.apply();
            }
        }
        return replay.engine();
    }

    /** Tells whether the last batch reached the journal's end. */
    boolean isAtEnd() {
        return atEnd;
    }

    boolean isOpen() {
        return replay != null;
    }

    /** Lets go of the engine and of the journal's files, until the next batch. */
    @Override
    public void close() {
        CloseHelper.quietClose(replay);
        replay = null;
    }

    /** The heap is the core thread's too, which must not run out of it. */
    private static void checkHeap() {
        long liveBytes = 0;
        for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
            MemoryUsage collected = pool.getType() == MemoryType.HEAP ? pool.getCollectionUsage() : null;
            liveBytes += collected == null ? 0 : collected.getUsed();
        }
        if (liveBytes > MAX_HEAP_SHARE * Runtime.getRuntime().maxMemory()) {
            throw new EnvironmentException(
                    "the heap has no room for a second engine", "give the JVM more, as in LEVELWIRE_OPTS=-Xmx8g");
        }
    }
}
