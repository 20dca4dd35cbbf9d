package io.levelwire.gateway.tool.fix;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.decode.NoticeText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The latest level of every index, and who has subscribed to it. */
final class LevelBoard {
    private final Map<String, IndexState> states = new LinkedHashMap<>();
    private final Map<String, List<LevelSubscription>> subscriptions = new HashMap<>();
    private FeedEvent.SignalState signal = FeedEvent.SignalState.CURRENT;

    @Nullable
    IndexState find(String symbol) {
        return states.get(Symbols.canonical(symbol));
    }

    List<IndexState> all() {
        return List.copyOf(states.values());
    }

    /** Returns the word that replaces an intraday status while levels are not current, or an empty string. */
    String warning() {
        return signal == FeedEvent.SignalState.CURRENT ? "" : NoticeText.word(signal);
    }

    void add(LevelSubscription subscription) {
        subscriptions
                .computeIfAbsent(subscription.key, key -> new ArrayList<>())
                .add(subscription);
    }

    void remove(LevelSubscription subscription) {
        subscriptions.computeIfPresent(subscription.key, (key, ofIndex) -> {
            ofIndex.remove(subscription);
            return ofIndex.isEmpty() ? null : ofIndex;
        });
    }

    void apply(FeedEvent event) {
        if (event instanceof FeedEvent.LevelChange change) {
            states.put(change.state().key(), change.state());
            tell(change.state(), warning());
        } else if (event instanceof FeedEvent.ClosingLevel close) {
            states.put(close.state().key(), close.state());
            subscriptions.getOrDefault(close.state().key(), List.of()).forEach(each -> each.onClose(close));
        } else if (event instanceof FeedEvent.IndexRemoval removal) {
            IndexState last = states.remove(removal.key());
            if (last != null) {
                tell(last, LevelEncoder.REMOVED);
            }
        } else if (event instanceof FeedEvent.SignalState next) {
            signal = next;
            for (String key : subscriptions.keySet()) {
                IndexState state = states.get(key);
                if (state != null && !state.isClosed()) {
                    tell(state, warning());
                }
            }
        }
    }

    private void tell(IndexState state, String warning) {
        for (LevelSubscription each : subscriptions.getOrDefault(state.key(), List.of())) {
            each.onLevel(state, warning);
        }
    }
}
