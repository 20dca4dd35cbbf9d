package io.levelwire.gateway.rig;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;

/**
 * Marks a test, or a class of tests, that starts processes or takes more than a few seconds. It goes beside
 * {@code @Test}, or on the class of a jqwik property. {@code mvn verify} leaves such tests out, and
 * {@code mvn test -Pslow} runs them.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Tag("slow")
@net.jqwik.api.Tag("slow")
@Timeout(value = 10, unit = TimeUnit.MINUTES)
public @interface SlowTest {}
