package io.levelwire.gateway.runtime;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Another Levelwire process that this one starts, and that ends when this one does. */
public final class ChildProcess {
    private static final String PROPERTY = "levelwire.child";

    private static final String COMMAND_LINE = "io.levelwire.gateway.cli.Levelwire";

    private ChildProcess() {}

    /** Prepares one at a lower priority than the core thread. It has room for a copy of the engine and its snapshot. */
    public static ProcessBuilder lowPriority(List<String> arguments) {
        return prepare("/usr/bin/nice", roomForEngine(), COMMAND_LINE, arguments);
    }

    /** Does the same for another main class than the command line's. It has to end by itself. */
    public static ProcessBuilder lowPriority(Class<?> main, List<String> arguments) {
        return prepare("/usr/bin/nice", roomForEngine(), main.getName(), arguments);
    }

    /** Prepares one with further JVM flags. It has its own session, so Ctrl-C does not reach it. */
    public static ProcessBuilder withJvmFlags(List<String> flags, List<String> arguments) {
        return prepare("/usr/bin/setsid", flags, COMMAND_LINE, arguments);
    }

    /** Tells whether this process was started as a child. */
    public static boolean isChild() {
        return Boolean.getBoolean(PROPERTY);
    }

    private static List<String> roomForEngine() {
        return List.of("-Xmx" + Runtime.getRuntime().maxMemory() * 3 / 2);
    }

    private static ProcessBuilder prepare(String wrapper, List<String> flags, String main, List<String> arguments) {
        List<String> command = new ArrayList<>(Files.isExecutable(Path.of(wrapper)) ? List.of(wrapper) : List.of());
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + Profile.shippedDirectory().resolve("common.options"),
                "@" + Profile.shippedDirectory().resolve(Profile.DEFAULT + ".options"),
                "-Dlevelwire.home=" + Profile.shippedDirectory().getParent(),
                "-D" + PROPERTY + "=true"));
        command.addAll(flags);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main));
        command.addAll(arguments);
        return new ProcessBuilder(command);
    }
}
