package io.levelwire.gateway.aeron;

import io.aeron.CncFileDescriptor;
import io.levelwire.gateway.error.EnvironmentException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;

/** Every client writes to its driver's files. Aeron takes a file that it may not write for one that is not ready, and spins. */
final class DriverPermissions {
    private DriverPermissions() {}

    /** Throws if this user may not use the driver in a directory. That there is none yet is no fault. */
    static void check(Path directory) {
        Path file = directory.resolve(CncFileDescriptor.CNC_FILE);
        try {
            file.getFileSystem().provider().checkAccess(file, AccessMode.READ, AccessMode.WRITE);
        } catch (NoSuchFileException notStarted) {
            // The caller waits for it.
        } catch (AccessDeniedException e) {
            throw new EnvironmentException(
                    "permission denied: user " + System.getProperty("user.name") + " may not read and write " + file
                            + owner(file, directory),
                    "run this as the driver's user, or join the group that file_group names in its profile",
                    e);
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot open for writing: " + e.getMessage(),
                    "give --aeron-dir the driver's directory, on a writable mount",
                    e);
        }
    }

    private static String owner(Path file, Path directory) {
        Path visible = Files.exists(file) ? file : directory;
        try {
            PosixFileAttributes found = Files.readAttributes(visible, PosixFileAttributes.class);
            return " (" + visible.getFileName() + " is " + PosixFilePermissions.toString(found.permissions()) + " "
                    + found.owner().getName() + ":" + found.group().getName() + ")";
        } catch (IOException | UnsupportedOperationException hidden) {
            return "";
        }
    }
}
