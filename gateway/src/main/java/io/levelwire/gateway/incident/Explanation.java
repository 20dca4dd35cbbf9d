package io.levelwire.gateway.incident;

import io.levelwire.engine.index.Anatomy;
import io.levelwire.gateway.core.Kept;
import io.levelwire.gateway.core.Replay;
import io.levelwire.gateway.decode.Decoder;
import io.levelwire.gateway.decode.Names;
import io.levelwire.gateway.table.CsvOutput;
import io.levelwire.gateway.table.Printable;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/** The three questions to ask of one index in a journal: what its level was made of, why it moved, and where it jumped. */
public record Explanation(Path journal, String id, PrintWriter out, Consumer<String> log) {
    /** Points have this many more decimals than the level. */
    static final int EXTRA_DECIMALS = 4;

    private record Jump(long timeNs, long input, double points, double level, Kept cause) {}

    /** Prints the level taken apart. */
    public void at(Moment moment) {
        try (Passage passage = new Passage(journal, id, moment, moment, log)) {
            Anatomy anatomy = passage.run(new Passage.Onlooker() {});
            new AnatomyText(anatomy, passage.endNs(), passage.zone()).lines().forEach(out::println);
        }
    }

    /** Prints CSV {@code cause,points}. */
    public void between(Moment from, Moment to) {
        List<Move> moves = new ArrayList<>();
        try (Passage passage = new Passage(journal, id, from, to, log)) {
            passage.run(new Passage.Onlooker() {
                @Override
                public void onMarket(Anatomy anatomy) {
                    if (moves.isEmpty()) {
                        moves.add(new Move(anatomy));
                    }
                    moves.get(0).to(anatomy);
                }

                @Override
                public void onRestart() {
                    moves.clear();
                }

                @Override
                public void onEvent(String event, Anatomy anatomy) {
                    moves.get(0).by(event, anatomy);
                }
            });
        }
        Move move = moves.get(0);
        int decimals = decimals(move.last());
        CsvOutput csv = new CsvOutput(out, "cause", "points");
        move.causes(decimals)
                .forEach(cause -> csv.text(cause.name()).number(cause.points()).endRow());
        csv.flush();
        log.accept(Printable.of(move.last().terms().id()) + " moved by "
                + move.total(decimals).toPlainString() + ", from "
                + Move.round(move.first().level(), decimals).toPlainString() + " to "
                + Move.round(move.last().level(), decimals).toPlainString() + ".");
    }

    /** Prints CSV {@code time,input,points,level,cause} of the inputs that moved the level most. */
    public void jumps(Moment from, Moment to, int count) {
        Comparator<Jump> bySize = Comparator.comparingDouble((Jump jump) -> Math.abs(jump.points()))
                .thenComparingLong(jump -> -jump.input());
        PriorityQueue<Jump> largest = new PriorityQueue<>(bySize);
        try (Passage passage = new Passage(journal, id, from, to, log)) {
            Anatomy end = passage.run(new Passage.Onlooker() {
                private double before = Double.NaN;

                @Override
                public void onMarket(Anatomy anatomy) {
                    before = Double.isNaN(before) ? anatomy.level().doubleValue() : before;
                }

                @Override
                public void onRestart() {
                    before = Double.NaN;
                    largest.clear();
                }

                @Override
                public void afterInput(Replay replay, double level) {
                    double points = level - before;
                    before = level;
                    if (Math.abs(points)
                            > (largest.size() < count
                                    ? 0
                                    : Math.abs(largest.element().points()))) {
                        largest.add(new Jump(
                                replay.engine().timeNs(),
                                replay.engine().inputCount(),
                                points,
                                level,
                                Kept.of(replay.input())));
                    }
                    if (largest.size() > count) {
                        largest.remove();
                    }
                }
            });
            Decoder decoder = new Decoder(Names.of(passage.engine()));
            CsvOutput csv = new CsvOutput(out, "time", "input", "points", "level", "cause");
            for (Jump jump : largest.stream().sorted(bySize.reversed()).toList()) {
                BigDecimal points = Move.round(BigDecimal.valueOf(jump.points()), decimals(end));
                if (points.signum() != 0) {
                    csv.plain(Moment.show(jump.timeNs(), passage.zone()))
                            .plain(Long.toString(jump.input()))
                            .number(points)
                            .number(Move.round(BigDecimal.valueOf(jump.level()), decimals(end)))
                            .text(shortened(decoder.decode(jump.cause()).text()))
                            .endRow();
                }
            }
        }
    }

    static int decimals(Anatomy anatomy) {
        return anatomy.terms().precision().decimals() + EXTRA_DECIMALS;
    }

    /** A load can run to megabytes, which {@code dump} shows. */
    private static String shortened(String text) {
        return text.length() <= 200 ? text : text.substring(0, 200) + "...";
    }
}
