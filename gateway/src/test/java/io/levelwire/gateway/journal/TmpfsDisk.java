package io.levelwire.gateway.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A tmpfs of a test's own. Where mounting is refused, the test is skipped. */
record TmpfsDisk(Path path) implements AutoCloseable {
    static TmpfsDisk mount(Path path, int mebibytes) throws IOException {
        Files.createDirectories(path);
        String refusal = run("mount", "-t", "tmpfs", "-o", "size=" + mebibytes + "m", "tmpfs", path.toString());
        assumeTrue(refusal.isEmpty(), () -> "cannot mount a tmpfs: " + refusal);
        return new TmpfsDisk(path);
    }

    /** Takes all the free space, as another program might. Returns the file that holds it. */
    Path fill() {
        Path ballast = path.resolve("ballast");
        assertThatThrownBy(() -> {
                    try (OutputStream out = Files.newOutputStream(ballast)) {
                        for (int i = 0; i < 1024; i++) {
                            out.write(new byte[64 << 10]);
                        }
                    }
                })
                .isInstanceOf(IOException.class);
        return ballast;
    }

    long usedBytes() {
        return path.toFile().getTotalSpace() - path.toFile().getUsableSpace();
    }

    /** Lazily, since Chronicle unmaps in the background. */
    @Override
    public void close() {
        assertThat(run("umount", "-l", path.toString())).isEmpty();
    }

    /** Returns what went wrong, or nothing. */
    private static String run(String... command) {
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            List<String> output = process.inputReader().lines().toList();
            return process.onExit().join().exitValue() == 0 ? "" : output.toString();
        } catch (IOException e) {
            return e.toString();
        }
    }
}
