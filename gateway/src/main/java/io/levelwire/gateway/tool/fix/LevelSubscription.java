package io.levelwire.gateway.tool.fix;

import org.jspecify.annotations.Nullable;

/** One index of one request. While its client is slow, a level takes the place of the one that is waiting; a close never does. */
final class LevelSubscription {
    final String key;
    private final LevelEncoder encoder;
    private final OutboundQueue queue;
    private @Nullable WaitingLevel replaceable;
    private boolean cancelled;

    LevelSubscription(String key, LevelEncoder encoder, OutboundQueue queue) {
        this.key = key;
        this.encoder = encoder;
        this.queue = queue;
    }

    void onLevel(IndexState state, String warning) {
        if (replaceable != null && queue.isSlow()) {
            replaceable.state = state;
            replaceable.warning = warning;
        } else {
            replaceable = new WaitingLevel(state, warning);
            queue.add(replaceable);
        }
    }

    void onClose(FeedEvent.ClosingLevel close) {
        replaceable = null;
        queue.add(() -> {
            if (!cancelled) {
                encoder.sendClose(close);
            }
        });
    }

    void cancel() {
        cancelled = true;
    }

    private final class WaitingLevel implements Runnable {
        IndexState state;
        String warning;

        WaitingLevel(IndexState state, String warning) {
            this.state = state;
            this.warning = warning;
        }

        @Override
        public void run() {
            if (replaceable == this) {
                replaceable = null;
            }
            if (!cancelled) {
                encoder.sendUpdate(state, warning);
            }
        }
    }
}
