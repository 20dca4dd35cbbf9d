package io.levelwire.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import java.util.Properties;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.Assume;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.LifecycleContext;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.SkipExecutionHook;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Runs tests that fail on purpose, and reads their failures. */
class SeedsTest {
    private static final String RUNNING = "levelwire.failing-examples";

    private final Properties original = System.getProperties();

    @BeforeEach
    void enableTheExamples() {
        System.setProperties((Properties) original.clone());
        System.clearProperty(Seeds.PROPERTY);
        System.setProperty(RUNNING, "true");
    }

    @AfterEach
    void restoreProperties() {
        System.setProperties(original);
    }

    @Test
    void aLaterRoundsSeedRepeatsItAsTheFirst() {
        assertThat(failureOf(Loops.class, "thirdRound", ""))
                .contains("-Dtest='Loops#thirdRound' -Dlevelwire.seed=3", "drew " + new Random(3).nextLong());

        System.setProperty(Seeds.PROPERTY, "3");
        assertThat(Seeds.random().nextLong()).isEqualTo(new Random(3).nextLong());
    }

    @Test
    void aPropertyTakesTheGivenSeedAndPrintsIt() {
        String usual = failureOf(Props.class, "fails", "long");
        System.setProperty(Seeds.PROPERTY, "99");
        String given = failureOf(Props.class, "fails", "long");

        assertThat(usual).contains("-Dtest='Props#fails' -Dlevelwire.seed=7");
        assertThat(given).contains("-Dlevelwire.seed=99").isEqualTo(failureOf(Props.class, "fails", "long"));
        assertThat(given.substring(given.indexOf("drew"))).isNotEqualTo(usual.substring(usual.indexOf("drew")));
    }

    @Test
    void aPropertyThatWaitsForeverTimesOut() {
        assertThat(failureOf(Waiting.class, "hangs", "long")).contains("timed out after 50 ms", "-Dlevelwire.seed=7");
    }

    private static String failureOf(Class<?> examples, String method, String parameters) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(selectMethod(examples, method, parameters))
                                .build(),
                        listener);
        assertThat(listener.getSummary().getFailures()).hasSize(1);
        return listener.getSummary().getFailures().get(0).getException().getMessage();
    }

    @EnabledIfSystemProperty(named = RUNNING, matches = "true")
    static class Loops {
        @Test
        void thirdRound() {
            throw new AssertionError("drew " + Seeds.random(2).nextLong());
        }
    }

    @AddLifecycleHook(value = OnlyAsExamples.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
    static class Props {
        @Property(seed = "7", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
        void fails(@ForAll long value) {
            Assume.that(value > 1_000_000);
            throw new AssertionError("drew " + value);
        }
    }

    @AddLifecycleHook(value = OnlyAsExamples.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
    @Timeout(value = 50, unit = TimeUnit.MILLISECONDS)
    static class Waiting {
        @Property(seed = "7", shrinking = ShrinkingMode.OFF)
        void hangs(@ForAll long value) throws InterruptedException {
            new CountDownLatch(1).await();
        }
    }

    static class OnlyAsExamples implements SkipExecutionHook {
        @Override
        public SkipResult shouldBeSkipped(LifecycleContext context) {
            return Boolean.getBoolean(RUNNING) ? SkipResult.doNotSkip() : SkipResult.skip("fails on purpose");
        }
    }
}
