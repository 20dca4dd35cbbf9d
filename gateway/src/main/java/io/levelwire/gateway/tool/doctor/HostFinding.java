package io.levelwire.gateway.tool.doctor;

import java.util.Locale;

/** One setting of a machine, beside what a profile wants of it. */
public record HostFinding(String subject, Verdict verdict, String found, String remedy) {
    public enum Verdict {
        OK,
        /** The profile does not depend on it. */
        INFO,
        /** The machine does not tell, as a virtual one often does not. */
        UNKNOWN,
        FAIL
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%-8s%-16s%s",
                verdict.name().toLowerCase(Locale.ROOT),
                subject,
                found + (verdict == Verdict.FAIL ? "; " + remedy : ""));
    }
}
