package io.levelwire.testing;

import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/** Gives a jqwik property the seed of {@code -Dlevelwire.seed} in place of its own, and adds the seed to its failure. */
public final class PropertySeedHook implements AroundPropertyHook {
    @Override
    public PropagationMode propagateTo() {
        return PropagationMode.ALL_DESCENDANTS;
    }

    @Override
    public PropertyExecutionResult aroundProperty(PropertyLifecycleContext context, PropertyExecutor property)
            throws Throwable {
        Seeds.given().ifPresent(seed -> context.attributes().setSeed(seed.toString()));
        PropertyExecutionResult result = property.execute();
        Seeds.forget();
        if (result.status() != PropertyExecutionResult.Status.FAILED
                || result.seed().isEmpty()) {
            return result;
        }
        return result.mapToFailed(Seeds.withSeed(
                result.throwable().orElseGet(AssertionError::new),
                result.seed().orElseThrow(),
                context.containerClass(),
                context.targetMethod()));
    }
}
