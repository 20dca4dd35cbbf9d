package io.levelwire.engine.launch;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.LaunchQueryDecoder;
import io.levelwire.codecs.sbe.LaunchQueryEncoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.control.CommandPlan;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import java.util.ArrayList;
import java.util.Base64;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Asks an engine what is needed to calculate a past for it: its time, its version, and which of some indices it has. */
public record LaunchQuery(List<Long> keys) implements Input {
    /** The most indices whose answer fits an acknowledgement. */
    public static final int MAX_KEYS = 4000;

    private static final Pattern ANSWER = Pattern.compile("time (\\d+) rules (\\d+) schema (\\d+) indices (\\S*)");

    /**
     * An engine's answer.
     *
     * @param known the places in the query of the indices that it has
     */
    public record Reply(long timeNs, EngineVersion version, BitSet known) {
        /** Reads the text of an acknowledgement. An engine that launches no index answers with its status instead. */
        public static Optional<Reply> parse(String text) {
            Matcher parts = ANSWER.matcher(text);
            return !parts.matches()
                    ? Optional.empty()
                    : Optional.of(new Reply(
                            Long.parseLong(parts.group(1)),
                            new EngineVersion(Integer.parseInt(parts.group(2)), Integer.parseInt(parts.group(3))),
                            BitSet.valueOf(Base64.getDecoder().decode(parts.group(4)))));
        }
    }

    public LaunchQuery {
        if (keys.size() > MAX_KEYS) {
            throw new RefusalException(RefusalReason.LIMIT, "a query names no more than " + MAX_KEYS + " indices");
        }
        keys = List.copyOf(keys);
    }

    /** Tells whether a command is such a query, to an engine that knows them. */
    public static boolean isIn(OperatorCommand command, EngineVersion version) {
        return command.kind() == CommandKind.STATUS
                && command.inputs().size() == 1
                && version.has(RuleChange.INDICES_ARE_LAUNCHED)
                && command.inputs().get(0).length >= MessageHeaderDecoder.ENCODED_LENGTH
                && new MessageHeaderDecoder()
                                .wrap(new UnsafeBuffer(command.inputs().get(0)), 0)
                                .templateId()
                        == LaunchQueryDecoder.TEMPLATE_ID;
    }

    /** Answers the query that a command holds. */
    public static CommandPlan answer(OperatorCommand command, EngineContext context, IndexRegistry indices) {
        byte[] bytes = command.inputs().get(0);
        List<Long> keys = decode(new InputMessage(
                        new UnsafeBuffer(bytes),
                        0,
                        bytes.length,
                        context.outputs().layout()))
                .keys();
        BitSet known = new BitSet();
        for (int i = 0; i < keys.size(); i++) {
            known.set(i, indices.get(keys.get(i)) != null);
        }
        EngineVersion version = context.outputs().version();
        return new CommandPlan(
                "time " + context.clock().nowNs() + " rules " + version.rules() + " schema " + version.schema()
                        + " indices " + Base64.getEncoder().encodeToString(known.toByteArray()),
                () -> {});
    }

    private static LaunchQuery decode(InputMessage message) {
        return message.read(new LaunchQueryDecoder(), in -> {
            List<Long> keys = new ArrayList<>();
            in.indices().forEach(entry -> keys.add(entry.key()));
            return new LaunchQuery(keys);
        });
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        LaunchQueryEncoder out = new LaunchQueryEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        LaunchQueryEncoder.IndicesEncoder entries = out.indicesCount(keys.size());
        keys.forEach(key -> entries.next().key(key));
        return out.limit();
    }
}
