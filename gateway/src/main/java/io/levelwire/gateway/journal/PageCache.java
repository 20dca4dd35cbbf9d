package io.levelwire.gateway.journal;

import com.sun.jna.Library;
import com.sun.jna.Native;
import java.nio.file.Path;
import net.openhft.chronicle.core.OS;
import net.openhft.posix.PosixAPI;
import org.jspecify.annotations.Nullable;

/**
 * Gives a journal's synced pages back to the kernel. A busy journal would otherwise fill all memory with them, and each new
 * page would first have to be reclaimed, or be fetched from a virtual machine's host. It changes no byte.
 */
final class PageCache {
    private static final int O_RDONLY = 0;
    private static final int POSIX_FADV_DONTNEED = 4;
    private static final @Nullable Libc LIBC = load();

    /** The call that neither the JDK nor Chronicle offers. */
    interface Libc extends Library {
        int posix_fadvise(int descriptor, long offset, long length, int advice);
    }

    private PageCache() {}

    /** Releases those pages of a range that are on disk and not mapped. Where that fails they stay, which costs only speed. */
    static void release(Path file, long from, long to) {
        int descriptor = LIBC == null ? -1 : PosixAPI.posix().open(file.toString(), O_RDONLY, 0);
        if (LIBC != null && descriptor >= 0) {
            LIBC.posix_fadvise(descriptor, from, to - from, POSIX_FADV_DONTNEED);
            PosixAPI.posix().close(descriptor);
        }
    }

    private static @Nullable Libc load() {
        try {
            return OS.isLinux() && OS.is64Bit() ? Native.load("c", Libc.class) : null;
        } catch (LinkageError e) {
            return null;
        }
    }
}
