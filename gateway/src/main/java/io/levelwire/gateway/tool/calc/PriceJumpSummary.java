package io.levelwire.gateway.tool.calc;

import io.levelwire.gateway.error.ProblemReport;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The first suspect closes of a calculation, and a count of the others, so that they crowd out no other warning. */
public final class PriceJumpSummary {
    private static final int MAX_LISTED = 10;

    private final List<PriceJumpCheck.PriceJump> first = new ArrayList<>();
    private long count;

    public void add(PriceJumpCheck.PriceJump jump) {
        if (count++ < MAX_LISTED) {
            first.add(jump);
        }
    }

    public void reportTo(ProblemReport problems) {
        lines(PriceJumpCheck.PriceJump::warning).forEach(problems::warning);
    }

    /** Returns the warnings without the paths of files, for a page that may be sent to others. */
    public List<String> notices() {
        return lines(PriceJumpCheck.PriceJump::text);
    }

    private List<String> lines(Function<PriceJumpCheck.PriceJump, String> text) {
        List<String> lines = new ArrayList<>(first.stream().map(text).toList());
        long rest = count - first.size();
        if (rest > 0) {
            lines.add(rest + (rest == 1 ? " more close looks" : " more closes look")
                    + " like a missing split; run levelwire check to see more");
        }
        return lines;
    }
}
