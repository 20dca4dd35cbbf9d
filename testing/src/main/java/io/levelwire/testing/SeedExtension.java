package io.levelwire.testing;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.opentest4j.TestAbortedException;

/** Adds the seed to the failure of a Jupiter test that used {@link Seeds}. */
public final class SeedExtension implements TestExecutionExceptionHandler, AfterEachCallback {
    @Override
    public void handleTestExecutionException(ExtensionContext context, Throwable failure) throws Throwable {
        if (failure instanceof TestAbortedException || Seeds.latest().isEmpty()) {
            throw failure;
        }
        throw Seeds.withSeed(
                failure, Seeds.latest().orElseThrow(), context.getRequiredTestClass(), context.getRequiredTestMethod());
    }

    @Override
    public void afterEach(ExtensionContext context) {
        Seeds.forget();
    }
}
