package io.levelwire.gateway.tool.report;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.DecimalDecoder;
import io.levelwire.codecs.sbe.DivisorChangeDecoder;
import io.levelwire.codecs.wire.Decimals;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** An equity index's latest changes of divisor, and a count of the causes of all. Memory does not grow with them. */
final class DivisorChanges {
    private static final int MAX_CHANGES = 100;
    private static final int MAX_CAUSES = 4;

    /** A cause, with its change of the basket's value as a fraction of that value. */
    record Cause(String text, double effect) {}

    /** One change, which the engine may send in several messages. */
    static final class Change {
        final LocalDate date;
        final BigDecimal before;
        final BigDecimal after;

        /** The largest first. */
        final List<Cause> causes = new ArrayList<>();

        int otherCauses;

        private Change(DivisorChangeDecoder message) {
            date = LocalDate.ofEpochDay(message.date());
            before = number(message.divisorBefore());
            after = number(message.divisorAfter());
        }

        private void add(Cause cause) {
            causes.add(cause);
            causes.sort(Comparator.comparingDouble(each -> -Math.abs(each.effect())));
            if (causes.size() > MAX_CAUSES) {
                causes.remove(MAX_CAUSES);
                otherCauses++;
            }
        }
    }

    private final Deque<Change> latest = new ArrayDeque<>();
    private final Map<String, Integer> causeCounts = new TreeMap<>();
    private int count;
    private boolean isComplete = true;

    void add(DivisorChangeDecoder message) {
        if (isComplete) {
            count++;
            latest.addFirst(new Change(message));
            if (latest.size() > MAX_CHANGES) {
                latest.removeLast();
            }
        }
        isComplete = message.remaining() == 0;
        double value = number(message.valueBefore()).doubleValue();
        for (DivisorChangeDecoder.CausesDecoder cause : message.causes()) {
            String kind = kindOf(cause.kind());
            causeCounts.merge(kind, 1, Integer::sum);
            String text = cause.symbol().isEmpty() ? kind : kind + " of " + cause.symbol();
            latest.getFirst().add(new Cause(text, number(cause.valueChange()).doubleValue() / value));
        }
    }

    /** Returns the newest first. */
    List<Change> latest() {
        return List.copyOf(latest);
    }

    int count() {
        return count;
    }

    Map<String, Integer> causeCounts() {
        return causeCounts;
    }

    static String kindOf(ActionType type) {
        return switch (type) {
            case NULL_VAL -> "new composition";
            case DELETE -> "deletion";
            case SHARES -> "share change";
            case FREE_FLOAT -> "free float change";
            case RIGHTS -> "rights issue";
            case SPIN_OFF -> "spin-off";
            default -> type.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        };
    }

    private static BigDecimal number(DecimalDecoder decimal) {
        return requireNonNull(Decimals.get(decimal));
    }
}
