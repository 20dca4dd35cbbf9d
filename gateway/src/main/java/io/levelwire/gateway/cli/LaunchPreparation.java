package io.levelwire.gateway.cli;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.launch.IndexLaunch;
import io.levelwire.engine.launch.LaunchQuery;
import io.levelwire.gateway.client.OperatorClient;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.load.LaunchCalculation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.agrona.ExpandableArrayBuffer;

/** Asks an appliance which of a folder's indices are new to it, and calculates their past up to its time. */
final class LaunchPreparation {
    private static final String CLOSED_BASE_DATE = "has already closed";

    private LaunchPreparation() {}

    /** Tells whether a load was refused for an index that came without its past. */
    static boolean isNeeded(List<OperatorClient.Answer> answers) {
        return answers.stream()
                .anyMatch(answer -> !answer.accepted()
                        && answer.text().contains("base_date")
                        && answer.text().endsWith(CLOSED_BASE_DATE));
    }

    /**
     * Returns the launches by the ids of their indices.
     *
     * @param status sends a status command with an input, and returns each partition's answer
     */
    static Map<String, IndexLaunch> calculate(
            IndexFolder folder, Function<byte[], List<OperatorClient.Answer>> status, ProblemReport problems) {
        List<IndexDefinition> definitions = folder.values(IndexDefinition.class).toList();
        Map<Partition, LaunchQuery.Reply> replies = new LinkedHashMap<>();
        Set<String> known = new HashSet<>();
        for (int from = 0; from < definitions.size(); from += LaunchQuery.MAX_KEYS) {
            List<String> ids = definitions.stream()
                    .skip(from)
                    .limit(LaunchQuery.MAX_KEYS)
                    .map(index -> index.terms().id())
                    .toList();
            ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
            int length = new LaunchQuery(ids.stream().map(Symbols::key).toList()).encode(buffer);
            for (OperatorClient.Answer answer : status.apply(Arrays.copyOf(buffer.byteArray(), length))) {
                LaunchQuery.Reply reply = LaunchQuery.Reply.parse(answer.text())
                        .orElseThrow(() -> new BadInputException(
                                "refused: a new index's base_date " + CLOSED_BASE_DATE
                                        + ", and the appliance's rules take no index with a past",
                                "upgrade the appliance and its rules; nothing has changed"));
                replies.put(answer.partition(), reply);
                reply.known().stream().forEach(place -> known.add(ids.get(place)));
            }
        }
        Map<String, IndexLaunch> launches = new HashMap<>();
        // Each partition has a time of its own.
        replies.forEach((partition, reply) -> {
            IndexFolder own = folder.only(partition);
            Set<String> fresh = own.values(IndexDefinition.class)
                    .map(index -> index.terms().id())
                    .filter(id -> !known.contains(id))
                    .collect(Collectors.toSet());
            if (!fresh.isEmpty()) {
                launches.putAll(LaunchCalculation.of(own, fresh, reply.timeNs(), reply.version(), problems));
            }
        });
        return launches;
    }
}
