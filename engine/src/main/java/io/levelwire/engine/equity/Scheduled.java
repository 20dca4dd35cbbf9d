package io.levelwire.engine.equity;

import io.levelwire.engine.input.Input;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A composition or corporate action that waits for its date.
 *
 * @param input the sequence number of the input that brought it
 * @param serial its place in the order of delivery, in which one input can bring many
 */
record Scheduled<T extends Input>(T item, long input, long serial) {

    void save(StateWriter out, Consumer<T> itemWriter) {
        itemWriter.accept(item);
        out.integer(input).integer(serial);
    }

    static <T extends Input> Scheduled<T> restore(StateReader in, Supplier<T> itemReader) {
        return new Scheduled<>(itemReader.get(), in.integer(), in.integer());
    }
}
