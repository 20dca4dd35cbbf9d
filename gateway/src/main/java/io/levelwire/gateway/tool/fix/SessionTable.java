package io.levelwire.gateway.tool.fix;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The sequence numbers of each SenderCompID, which last from one connection to the next. */
final class SessionTable {
    private static final int MAX_REMEMBERED = 10_000;

    private final Set<String> loggedOn = new HashSet<>();
    private final Map<String, SequenceNumbers> remembered = new LinkedHashMap<>();

    /** The next number in each direction. */
    static final class SequenceNumbers {
        /** As the next incoming number: whichever comes. */
        static final long ANY = 0;

        long in = 1;
        long out = 1;
    }

    int loggedOnCount() {
        return loggedOn.size();
    }

    boolean isLoggedOn(String compId) {
        return loggedOn.contains(compId);
    }

    @Nullable
    SequenceNumbers numbersOf(String compId) {
        return remembered.get(compId);
    }

    void logOn(String compId) {
        loggedOn.add(compId);
        remembered.remove(compId);
    }

    void logOff(String compId, SequenceNumbers numbers) {
        loggedOn.remove(compId);
        remembered.put(compId, numbers);
        if (remembered.size() > MAX_REMEMBERED) {
            remembered.remove(remembered.keySet().iterator().next());
        }
    }
}
