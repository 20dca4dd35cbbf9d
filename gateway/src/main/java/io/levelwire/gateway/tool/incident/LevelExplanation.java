package io.levelwire.gateway.tool.incident;

import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.gateway.decode.MessageDecoder;
import io.levelwire.gateway.decode.SymbolTable;
import io.levelwire.gateway.file.csv.CsvOutput;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The three questions to ask of one index in a journal: what its level was made of, why it moved, and where it jumped. */
public record LevelExplanation(Path journal, String id, PrintWriter out, Consumer<String> log) {
    /** Points have this many more decimals than the level. */
    static final int EXTRA_DECIMALS = 4;

    public void at(TimeArgument moment) {
        try (IndexReplay indexReplay = new IndexReplay(journal, id, moment, moment, log)) {
            LevelBreakdown breakdown = indexReplay.run(new IndexReplay.BreakdownListener() {});
            new BreakdownText(breakdown, indexReplay.endNs(), indexReplay.zone())
                    .lines()
                    .forEach(out::println);
        }
    }

    /** Prints CSV {@code cause,points}. */
    public void between(TimeArgument from, TimeArgument to) {
        List<MoveAttribution> moves = new ArrayList<>();
        LevelBreakdown end;
        try (IndexReplay indexReplay = new IndexReplay(journal, id, from, to, log)) {
            end = indexReplay.run(new IndexReplay.BreakdownListener() {
                @Override
                public void onMarket(LevelBreakdown breakdown) {
                    if (moves.isEmpty()) {
                        moves.add(new MoveAttribution(breakdown));
                    }
                    moves.get(0).to(breakdown);
                }

                @Override
                public void onRestart() {
                    moves.clear();
                }

                @Override
                public void onEvent(String event, LevelBreakdown breakdown) {
                    moves.get(0).by(event, breakdown);
                }
            });
        }
        MoveAttribution move = moves.get(0);
        int decimals = decimals(end);
        CsvOutput csv = new CsvOutput(out, "cause", "points");
        move.causes(decimals)
                .forEach(cause -> csv.text(cause.name()).number(cause.points()).endRow());
        csv.flush();
        log.accept(move.summary(decimals));
    }

    /** Prints CSV {@code time,input,points,level,cause} of the largest moves. */
    public void jumps(TimeArgument from, TimeArgument to, int count) {
        try (IndexReplay indexReplay = new IndexReplay(journal, id, from, to, log)) {
            LargestJumps largest = new LargestJumps(indexReplay, count);
            LevelBreakdown end = indexReplay.run(largest);
            MessageDecoder decoder = new MessageDecoder(SymbolTable.of(indexReplay.engine()));
            CsvOutput csv = new CsvOutput(out, "time", "input", "points", "level", "cause");
            for (LargestJumps.Jump jump : largest.largestFirst()) {
                BigDecimal points = MoveAttribution.round(BigDecimal.valueOf(jump.points()), decimals(end));
                if (points.signum() != 0) {
                    csv.plain(TimeArgument.show(jump.timeNs(), indexReplay.zone()))
                            .plain(Long.toString(jump.input()))
                            .number(points)
                            .number(MoveAttribution.round(BigDecimal.valueOf(jump.level()), decimals(end)))
                            .text(jump.cause().apply(decoder))
                            .endRow();
                }
            }
        }
    }

    static int decimals(LevelBreakdown breakdown) {
        return breakdown.terms().precision().decimals() + EXTRA_DECIMALS;
    }
}
