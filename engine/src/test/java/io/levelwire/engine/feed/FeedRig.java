package io.levelwire.engine.feed;

import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Outage;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.time.Duration;
import java.util.List;
import java.util.function.LongToIntFunction;

/** An index of 10 A and 20 B that publishes every change. The engine goes through a snapshot before each step. */
final class FeedRig {
    private static final long UNIT = 100_000_000;

    final Rig rig;

    FeedRig(Start start) {
        this(start, equity(terms("X").everyTick().maxAge(Duration.ofMinutes(15))));
    }

    FeedRig(Start start, Input index) {
        rig = new Rig(start)
                .send(basket("A=10 B=20"), index, Notation.closes("2024-01-02", "A=50 B=25"))
                .until("2024-01-03T09:00");
    }

    /** Sends a trade of now. Source 0 is unnumbered. */
    FeedRig trade(int source, long sequence, String symbol, long price) {
        return trade(source, sequence, symbol, price, Duration.ZERO);
    }

    FeedRig trade(int source, long sequence, String symbol, long price, Duration age) {
        TickWriter writer = source == 0 ? new TickWriter() : new TickWriter(source, sequence);
        long timeNs = rig.engine().timeNs() - age.toNanos();
        rig.restart().market(Wire.bytes(writer.buffer(), 0, writer.trade(timeNs, Symbols.key(symbol), price * UNIT)));
        return this;
    }

    /** Sends what a function encodes, given the time. */
    FeedRig send(TickWriter writer, LongToIntFunction message) {
        int length = message.applyAsInt(rig.engine().timeNs());
        rig.restart().market(Wire.bytes(writer.buffer(), 0, length));
        return this;
    }

    FeedRig outage() {
        rig.restart().send(new Outage());
        return this;
    }

    FeedRig until(String time) {
        rig.restart().until("2024-01-03T" + time);
        return this;
    }

    /** Returns the latest level with its status and flags. */
    String latest() {
        List<String> levels = rig.published().briefLevels("X");
        return levels.get(levels.size() - 1).split(" ", 3)[2];
    }

    String status() {
        return Notices.answer(rig, command(CommandKind.STATUS, ""));
    }
}
