package io.levelwire.gateway.calculator;

import java.util.List;
import org.agrona.DirectBuffer;

/** Names the JVM flags that are missing, before a library fails for want of them. */
final class JvmAccess {
    /** What Agrona's buffers need. */
    static final List<String> FOR_ENGINE = List.of("jdk.internal.misc");

    /** What Chronicle Queue needs as well, to read a journal. */
    static final List<String> FOR_JOURNAL =
            List.of("jdk.internal.misc", "java.lang", "java.lang.reflect", "sun.nio.ch");

    private JvmAccess() {}

    static void require(List<String> packages) {
        Module library = DirectBuffer.class.getModule();
        String target = library.isNamed() ? library.getName() : "ALL-UNNAMED";
        List<String> missing = packages.stream()
                .filter(name -> !Object.class.getModule().isOpen(name, library))
                .map(name -> "--add-opens=java.base/" + name + "=" + target)
                .toList();
        if (!missing.isEmpty()) {
            throw new CalculatorException(
                    "the JVM denies access that the calculator needs; start java with " + String.join(" ", missing));
        }
    }
}
