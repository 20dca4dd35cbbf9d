package io.levelwire.gateway.cli;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.launch.LaunchQuery;
import io.levelwire.gateway.client.OperatorClient;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.load.LaunchCalculation;
import io.levelwire.gateway.sequencer.MessageCopy;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Asks an appliance which of a folder's indices are new to it, and calculates their past up to its time. */
final class LaunchPreparation {
    private static final String CLOSED_BASE_DATE = "has already closed";

    private final IndexFolder folder;
    private final Function<byte[], List<OperatorClient.Answer>> status;
    private final ProblemReport problems;
    private final Map<Partition, LaunchQuery.Reply> replies = new LinkedHashMap<>();
    private final Set<String> known = new HashSet<>();

    /**
     * Creates one.
     *
     * @param status sends a status command with an input, and returns each partition's answer
     */
    LaunchPreparation(
            IndexFolder folder, Function<byte[], List<OperatorClient.Answer>> status, ProblemReport problems) {
        this.folder = folder;
        this.status = status;
        this.problems = problems;
    }

    /** Tells whether a load was refused for an index that came without its past. */
    static boolean isNeeded(List<OperatorClient.Answer> answers) {
        return answers.stream()
                .anyMatch(answer -> !answer.accepted()
                        && answer.text().contains("base_date")
                        && answer.text().endsWith(CLOSED_BASE_DATE));
    }

    /**
     * Tells whether a load that an appliance would take as it is has a new index that looks back over the closes of a running
     * one. Its past is calculated even if its base date is yet to come.
     */
    boolean isNeededToLookBack() {
        List<DerivedDefinition> lookingBack = folder.values(DerivedDefinition.class)
                .filter(DerivedDefinition::looksBack)
                .toList();
        if (lookingBack.isEmpty()
                || !ask(lookingBack.stream()
                        .flatMap(index -> Stream.of(index.terms().id(), index.underlying()))
                        .distinct()
                        .toList())) {
            return false;
        }
        Set<String> defined = ids(folder).collect(Collectors.toSet());
        List<String> fresh = lookingBack.stream()
                .filter(index -> !known.contains(index.terms().id()) && known.contains(index.underlying()))
                .map(index -> index.terms().id())
                .toList();
        boolean isWhole = !folder.closeFiles().isEmpty()
                && folder.values(DerivedDefinition.class).allMatch(index -> defined.contains(index.underlying()));
        if (!fresh.isEmpty() && !isWhole) {
            problems.warning(
                    SafeText.of(String.join(", ", fresh))
                            + " will look back no further than this load, unlike in calc: for the earlier closes, load the whole folder, with the underlying and its prices");
        }
        return !fresh.isEmpty() && isWhole;
    }

    /** Returns the inputs of the launches by the ids of their indices. */
    Map<String, List<Input>> calculate() {
        if (!ask(ids(folder).toList())) {
            throw new BadInputException(
                    "refused: a new index's base_date " + CLOSED_BASE_DATE
                            + ", and the appliance's rules take no index with a past",
                    "upgrade the appliance and its rules; nothing has changed");
        }
        Map<String, List<Input>> launches = new HashMap<>();
        // Each partition has a time of its own.
        replies.forEach((partition, reply) -> {
            IndexFolder own = folder.only(partition);
            Set<String> fresh = ids(own).filter(id -> !known.contains(id)).collect(Collectors.toSet());
            if (!fresh.isEmpty()) {
                launches.putAll(LaunchCalculation.of(own, fresh, reply.timeNs(), reply.version(), problems));
            }
        });
        return launches;
    }

    /** Notes which of some indices the appliance has, and tells whether its rules know the question. */
    private boolean ask(List<String> asked) {
        for (int from = 0; from < asked.size(); from += LaunchQuery.MAX_KEYS) {
            List<String> ids = asked.subList(from, Math.min(asked.size(), from + LaunchQuery.MAX_KEYS));
            for (OperatorClient.Answer answer : status.apply(MessageCopy.of(
                            new LaunchQuery(ids.stream().map(Symbols::key).toList()))
                    .bytes())) {
                LaunchQuery.Reply reply = LaunchQuery.Reply.parse(answer.text()).orElse(null);
                if (reply == null) {
                    return false;
                }
                replies.put(answer.partition(), reply);
                reply.known().stream().forEach(place -> known.add(ids.get(place)));
            }
        }
        return true;
    }

    private static Stream<String> ids(IndexFolder folder) {
        return folder.values(IndexDefinition.class).map(index -> index.terms().id());
    }
}
