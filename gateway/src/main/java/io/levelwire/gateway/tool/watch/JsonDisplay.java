package io.levelwire.gateway.tool.watch;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.StampDecoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.decode.DecodedMessage;
import io.levelwire.gateway.decode.JsonWriter;
import io.levelwire.gateway.decode.MessageDecoder;
import io.levelwire.gateway.decode.SymbolTable;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Every output as a line of JSON, with its sequence number. A gap is a line too, and other notices go to the log. */
public final class JsonDisplay extends StreamDisplay {
    private final SymbolTable names = new SymbolTable();
    private final MessageDecoder decoder = new MessageDecoder(names);
    private final StampDecoder stamp = new StampDecoder();
    private @Nullable LevelView view;

    public JsonDisplay(PrintWriter out, List<String> ids, Consumer<String> log) {
        super(out, ids, log);
    }

    @Override
    public void follow(LevelView fed) {
        view = fed;
        names.onUnknownKey(() -> {
            List<IndexLevel> indices = fed.indices();
            // Indices are added at the end, so the last shows whether any is new.
            for (int i = indices.size() - 1;
                    i >= 0 && !names.knows(Symbols.key(indices.get(i).id()));
                    i--) {
                names.learn(indices.get(i).id());
            }
            return false;
        });
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onOutput(DirectBuffer buffer, int offset) {
        DecodedMessage message = decoder.decode(new UnsafeBuffer(buffer, offset, buffer.capacity() - offset))
                .unstamped();
        message = ids.isEmpty() ? message : message.filterByNames(ids);
        if (message != null) {
            stamp.wrap(buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH);
            print(JsonWriter.object(
                    "sequence",
                    stamp.sequence(),
                    "run",
                    stamp.run(),
                    "partition",
                    stamp.partition(),
                    "time",
                    TIME.format(Instant.ofEpochSecond(0, stamp.time())),
                    "kind",
                    message.kind(),
                    "message",
                    message.fields()));
        }
    }

    @Override
    public void onGap(long firstSequence, long lastSequence) {
        super.onGap(firstSequence, lastSequence);
        LevelView fed = requireNonNull(view);
        print(JsonWriter.object(
                "sequence",
                lastSequence,
                "run",
                fed.run(fed.partition()),
                "partition",
                fed.partition(),
                "kind",
                "gap",
                "first",
                firstSequence));
    }
}
