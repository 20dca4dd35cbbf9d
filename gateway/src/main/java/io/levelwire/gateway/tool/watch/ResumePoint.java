package io.levelwire.gateway.tool.watch;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.RetransmitOutcome;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import java.time.Duration;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a subscriber left off, which it checks against the appliance that it finds. */
public final class ResumePoint implements LevelListener {
    private final List<Long> sequences;
    private final List<Integer> runs;
    private boolean pending;
    private @Nullable LevelView view;

    /** Takes a number and a run for each partition. Without numbers it starts at the present; without runs, any will do. */
    public ResumePoint(List<Long> sequences, List<Integer> runs) {
        if (sequences.stream().anyMatch(sequence -> sequence < 0 || sequence == Long.MAX_VALUE)) {
            throw new BadInputException(
                    "--from is not an output's number", "give the last that you have seen, or 0 for them all");
        }
        if (!runs.isEmpty() && runs.size() != sequences.size()) {
            throw new BadInputException(
                    "--run needs as many numbers in --from", "give both, as `watch --json` printed them");
        }
        this.sequences = List.copyOf(sequences);
        this.runs = List.copyOf(runs);
        pending = !sequences.isEmpty();
    }

    /** Returns the options that would resume where a view is. */
    public static String optionsFor(LevelView view) {
        return "--from " + join(view, partition -> view.sequence(partition)) + " --run " + join(view, view::run);
    }

    /** Has a subscriber that has joined recover what came after this point, unless an earlier one has begun to. */
    public void applyTo(LevelSubscriber subscriber, Duration timeout) {
        if (!pending) {
            return;
        }
        LevelView joined = subscriber.view();
        if (sequences.size() != joined.partitions()) {
            throw new BadInputException(
                    "--from has " + sequences.size() + " numbers, and the appliance has " + joined.partitions()
                            + (joined.partitions() == 1 ? " partition" : " partitions"),
                    "give one for each, with commas between");
        }
        for (int i = 0; i < runs.size(); i++) {
            if (runs.get(i) != joined.run(i + 1)) {
                throw new BadInputException(
                        "the appliance is in run " + joined.run(i + 1) + ", not " + runs.get(i)
                                + ": it has a new journal",
                        "leave out --run and --from, or take all its outputs with --from 0");
            }
        }
        subscriber.resumeAfter(sequences, timeout);
        view = joined;
        pending = false;
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onRetransmitRefusal(RetransmitReplyDecoder reply) {
        // The view goes back to the latest output only if the point to resume from was beyond it.
        if (view != null
                && reply.outcome() == RetransmitOutcome.AHEAD
                && view.sequence(reply.partition()) < sequences.get(reply.partition() - 1)) {
            throw new BadInputException(
                    "--from: " + SafeText.of(reply.text()),
                    "give the last number that you have seen in this run, not the next");
        }
    }

    private static String join(LevelView view, IntToLongFunction ofPartition) {
        return IntStream.rangeClosed(1, view.partitions())
                .mapToLong(ofPartition)
                .mapToObj(Long::toString)
                .collect(Collectors.joining(","));
    }
}
