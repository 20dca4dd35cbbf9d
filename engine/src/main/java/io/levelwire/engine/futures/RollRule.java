package io.levelwire.engine.futures;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.input.InputFields;
import java.time.YearMonth;
import java.util.Comparator;
import java.util.List;

/** When a position moves to the next contract. Business days are those that the roll's calendar had scheduled. */
public sealed interface RollRule {
    /**
     * An equal part moves after each of a few closes.
     *
     * @param daysBefore those closes, in business days before the last trading day
     */
    record Steps(List<Integer> daysBefore) implements RollRule {
        private static final int MAX_DAYS = 60;

        public Steps {
            daysBefore = daysBefore.stream().sorted(Comparator.reverseOrder()).toList();
            require(
                    !daysBefore.isEmpty()
                            && daysBefore.stream().allMatch(days -> days >= 0 && days <= MAX_DAYS)
                            && daysBefore.stream().distinct().count() == daysBefore.size(),
                    "roll_after must be distinct numbers of business days, from 0 to 60");
        }
    }

    /**
     * An equal part moves after every close.
     *
     * @param daysBefore the close after which the last part moves, in business days before the last trading day
     */
    record Daily(int daysBefore) implements RollRule {
        /** That of the Bitcoin daily roll. */
        public static final int USUAL_DAYS_BEFORE = 2;

        public Daily {
            require(daysBefore >= 0 && daysBefore <= Steps.MAX_DAYS, "roll_ends must be from 0 to 60 business days");
        }

        public Daily() {
            this(USUAL_DAYS_BEFORE);
        }
    }

    /** The index holds one contract, and ends when that expires. */
    record None(YearMonth delivery) implements RollRule {
        public None {
            InputFields.date(delivery.atDay(1));
        }
    }
}
