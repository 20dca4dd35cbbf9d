package io.levelwire.gateway.calculator;

import org.jspecify.annotations.Nullable;

/** A folder, a journal, an input or a question that the calculator cannot take. The message gives the cause and a remedy. */
public final class CalculatorException extends RuntimeException {
    CalculatorException(String message) {
        super(message);
    }

    CalculatorException(@Nullable String message, Throwable cause) {
        super(message, cause);
    }
}
