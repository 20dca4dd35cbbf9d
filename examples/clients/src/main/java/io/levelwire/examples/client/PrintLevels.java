package io.levelwire.examples.client;

import io.aeron.Aeron;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.wire.Streams;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/** Prints every level. Its argument is the media driver's directory. */
public final class PrintLevels {
    private PrintLevels() {}

    public static void main(String[] arguments) {
        LevelView view = new LevelView(
                (index, trigger) -> System.out.println(index.id() + " " + index.level() + " " + index.status()));
        FragmentHandler onLevels = (buffer, offset, length, header) -> view.onOutput(buffer, offset);
        FragmentHandler onRefresh = (buffer, offset, length, header) -> view.onRefresh(buffer, offset);
        IdleStrategy idle = new BackoffIdleStrategy();
        try (Aeron aeron = Aeron.connect(new Aeron.Context().aeronDirectoryName(arguments[0]));
                Subscription levels = aeron.addSubscription("aeron:ipc?tether=false", Streams.LEVELS);
                Subscription refresh = aeron.addSubscription("aeron:ipc?tether=false", Streams.REFRESH)) {
            while (!aeron.isClosed()) {
                idle.idle(refresh.poll(onRefresh, 64) + (view.isComplete() ? levels.poll(onLevels, 64) : 0));
            }
        }
    }
}
