package io.levelwire.gateway.cli;

import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.table.Printable;

/** The value of {@code --speed}. */
final class Speed {
    private Speed() {}

    /** Returns a multiple of real time, which is infinite for {@code max}. */
    static double parse(String speed) {
        if (speed.equalsIgnoreCase("max")) {
            return Double.POSITIVE_INFINITY;
        }
        if (speed.matches("[0-9]*\\.?[0-9]+") && Double.parseDouble(speed) > 0) {
            return Double.parseDouble(speed);
        }
        throw new BadInputException("--speed cannot be " + Printable.quoted(speed), "give a number above zero, or max");
    }
}
