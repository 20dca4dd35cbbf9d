package io.levelwire.engine.equity;

import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;
import java.util.function.Function;

/**
 * Something dated that waits for its day.
 *
 * @param input the sequence number of the input that brought it
 * @param serial its place in the order of delivery, in which one input can bring many
 */
record Filed<T extends Input>(T item, long input, long serial) {
    void save(StateOut out) {
        out.input(item).integer(input).integer(serial);
    }

    static <T extends Input> Filed<T> restore(StateIn in, Function<Message, T> decoder) {
        return new Filed<>(decoder.apply(in.message()), in.integer(), in.integer());
    }
}
