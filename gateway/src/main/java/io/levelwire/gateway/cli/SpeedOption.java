package io.levelwire.gateway.cli;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;

/** The value of {@code --speed}. */
final class SpeedOption {
    private SpeedOption() {}

    /** Returns a multiple of real time, which is infinite for {@code max}. */
    static double parse(String speed) {
        if (speed.equalsIgnoreCase("max")) {
            return Double.POSITIVE_INFINITY;
        }
        if (speed.matches("[0-9]*\\.?[0-9]+") && Double.parseDouble(speed) > 0) {
            return Double.parseDouble(speed);
        }
        throw new BadInputException("--speed cannot be " + SafeText.quoted(speed), "give a number above zero, or max");
    }
}
