package io.levelwire.engine.machine;

import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;

/** What an acknowledgement says. */
record CommandAnswer(boolean accepted, int item, String text) {
    static CommandAnswer accepted(String text) {
        return new CommandAnswer(true, -1, text);
    }

    void send(OutputWriter outputs, long request) {
        outputs.acknowledge(request, accepted, item, text);
    }

    void save(StateWriter out) {
        out.flag(accepted).integer(item).text(text);
    }

    static CommandAnswer restore(StateReader in) {
        return new CommandAnswer(in.flag(), in.small(), in.text());
    }
}
