package io.levelwire.gateway.tool.watch;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Shows the levels of the indices that a user has selected, and the notices that arrive with them. */
public abstract class LevelDisplay implements LevelListener {
    final PrintWriter out;
    final Set<String> ids;

    /** Selects some indices, or all if there are no ids. */
    LevelDisplay(PrintWriter out, List<String> ids) {
        this.out = out;
        this.ids = ids.stream().map(Symbols::canonical).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /**
     * Called between polls, to draw or flush.
     *
     * @param heard false while the appliance is silent, when nothing may be shown as live
     */
    public abstract void update(LevelView view, boolean heard, long nowNs);

    abstract void onNotice(String text);

    /** Gives it the view that it listens to, before any call from that. */
    public void follow(LevelView view) {}

    /** Called once, when a view that starts at the present has the latest level of every index. */
    public void onJoin(LevelView view) {}

    /** Returns the selected indices of a view. */
    public final List<IndexLevel> selected(LevelView view) {
        return view.indices().stream().filter(this::isSelected).toList();
    }

    /** Throws if a selected index is not in a complete view. */
    public final void checkSelection(LevelView view) {
        for (String id : ids) {
            if (view.index(Symbols.key(id)) == null) {
                List<String> known = view.indices().stream().map(IndexLevel::id).toList();
                throw SpellingSuggestion.unknown(
                        "the appliance has no index", id, known, "leave out the ids to see them all");
            }
        }
    }

    final boolean isSelected(IndexLevel index) {
        return ids.isEmpty() || ids.contains(Symbols.canonical(index.id()));
    }

    @Override
    public void onCorrection(IndexLevel index, IndexCloseDecoder correction) {
        if (isSelected(index)) {
            onNotice(NoticeText.ofCorrection(index.id(), correction));
        }
    }

    @Override
    public final void onRefusal(RefusalDecoder refusal) {
        onNotice(NoticeText.of(refusal));
    }

    @Override
    public void onGap(long firstSequence, long lastSequence) {
        onNotice(NoticeText.ofGap(firstSequence, lastSequence));
    }

    @Override
    public final void onAlarm(AlarmDecoder alarm) {
        onNotice(NoticeText.of(alarm));
    }

    @Override
    public final void onRetransmitRefusal(RetransmitReplyDecoder reply) {
        onNotice(NoticeText.of(reply.sbeRewind()));
    }
}
