package io.levelwire.testing;

import java.lang.reflect.Method;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * The seeds of tests that draw random numbers. Each test has a default seed, and {@code -Dlevelwire.seed=N} replaces them
 * all. Tests run one at a time in a JVM, so the latest seed is that of the running test.
 */
public final class Seeds {
    static final String PROPERTY = "levelwire.seed";

    private static volatile @Nullable Long latest;

    private Seeds() {}

    /** Returns a generator whose seed is printed if the test fails. */
    public static Random random() {
        return random(0);
    }

    /** Returns the generator of one round of a repeated test. Round 0 has the seed itself, round 1 the next, and so on. */
    public static Random random(long round) {
        long seed = given().orElse(1L) + round;
        latest = seed;
        return new Random(seed);
    }

    static Optional<Long> given() {
        return Optional.ofNullable(System.getProperty(PROPERTY)).map(text -> {
            try {
                return Long.valueOf(text);
            } catch (NumberFormatException e) {
                throw new IllegalArgumentException(PROPERTY + " is \"" + text + "\"; give a whole number", e);
            }
        });
    }

    static Optional<Long> latest() {
        return Optional.ofNullable(latest);
    }

    static void forget() {
        latest = null;
    }

    /** Returns a failure that also gives its seed and the command that repeats it. */
    static AssertionError withSeed(Throwable failure, Object seed, Class<?> testClass, Method test) {
        return new AssertionError(
                "Failed with seed %s. Repeat it with: mvn test -Dquick -Dtest='%s#%s' -D%s=%s%n%s"
                        .formatted(seed, testClass.getSimpleName(), test.getName(), PROPERTY, seed, failure),
                failure);
    }
}
