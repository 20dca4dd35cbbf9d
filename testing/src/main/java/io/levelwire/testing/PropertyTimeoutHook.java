package io.levelwire.testing;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;
import org.junit.jupiter.api.Timeout;
import org.junit.platform.commons.support.AnnotationSupport;

/** Interrupts and fails a jqwik property that outlasts the default or its class's {@link Timeout}. jqwik has no limit. */
public final class PropertyTimeoutHook implements AroundPropertyHook {
    private static final long DEFAULT_MS = TimeUnit.MINUTES.toMillis(2);

    @Override
    public PropagationMode propagateTo() {
        return PropagationMode.ALL_DESCENDANTS;
    }

    /** Runs inside {@link PropertySeedHook}, so that a timeout has its seed too. */
    @Override
    public int aroundPropertyProximity() {
        return 1;
    }

    @Override
    public PropertyExecutionResult aroundProperty(PropertyLifecycleContext context, PropertyExecutor property)
            throws Throwable {
        long limitMs = AnnotationSupport.findAnnotation(context.containerClass(), Timeout.class)
                .map(timeout -> timeout.unit().toMillis(timeout.value()))
                .orElse(DEFAULT_MS);
        Thread thread = Thread.currentThread();
        CompletableFuture<Boolean> late =
                new CompletableFuture<Boolean>().completeOnTimeout(true, limitMs, TimeUnit.MILLISECONDS);
        CompletableFuture<Void> interruption = late.thenAccept(isLate -> {
            if (isLate) {
                thread.interrupt();
            }
        });
        PropertyExecutionResult result;
        try {
            result = property.execute();
        } finally {
            late.complete(false);
            interruption.join();
            Thread.interrupted();
        }
        return late.join()
                ? result.mapToFailed(new AssertionError(
                        "timed out after " + limitMs + " ms", result.throwable().orElse(null)))
                : result;
    }
}
