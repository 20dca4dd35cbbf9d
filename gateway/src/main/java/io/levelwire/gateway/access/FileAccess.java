package io.levelwire.gateway.access;

import com.sun.jna.Function;
import com.sun.jna.Platform;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.SafeText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps new journals, snapshots, archives and driver directories to their owner and group. It does nothing on Windows. */
public final class FileAccess {
    private static final int OTHERS = 0b000_000_111;
    private static final int GROUP_AND_OTHERS = 0b000_111_111;
    private static final int GROUP_FILE = 0b110_110_000;
    /** With the set-group-id bit, so that what is made inside has the directory's group. */
    private static final int GROUP_DIRECTORY = 0b010_111_111_000;

    private static final int SET_GROUP_ID = 0b010_000_000_000;
    private static final int PERMISSIONS = 0b111_111_111_111;
    private static final String MODE = "unix:mode";
    private static final boolean UNIX =
            FileSystems.getDefault().supportedFileAttributeViews().contains("unix");

    private FileAccess() {}

    /**
     * Takes all rights from others in this process's umask, which is the only hold on the files that Aeron and Chronicle
     * make. The group keeps what the umask gives it, or, if one is named, gets the owner's rights.
     */
    public static synchronized void restrictNewFiles(@Nullable String group) {
        if (!UNIX) {
            return;
        }
        if (group != null) {
            lookUp(group);
        }
        Function umask = Function.getFunction(Platform.C_LIBRARY_NAME, "umask");
        int before = umask.invokeInt(new Object[] {GROUP_AND_OTHERS});
        umask.invokeInt(new Object[] {group == null ? before | OTHERS : OTHERS});
    }

    /** Closes a directory that this process has just made to others, with all that is in it, and gives it to a group if one is named. */
    public static void restrict(Path directory, @Nullable String group) {
        if (UNIX) {
            restrictTo(directory, group == null ? null : lookUp(group));
        }
    }

    /** Restricts a new directory to the group that another passes on to its files, or else to its own. */
    public static void restrictLike(Path directory, Path model) throws IOException {
        if (UNIX) {
            restrictTo(
                    directory,
                    (mode(model) & SET_GROUP_ID) == 0
                            ? null
                            : Files.readAttributes(model, PosixFileAttributes.class)
                                    .group());
        }
    }

    /** Returns a group, or throws if there is none of that name. */
    public static GroupPrincipal lookUp(String group) {
        try {
            return FileSystems.getDefault().getUserPrincipalLookupService().lookupPrincipalByGroupName(group);
        } catch (IOException e) {
            throw new BadInputException(
                    "there is no group " + SafeText.quoted(group), "give file_group one that `id -Gn` lists");
        }
    }

    private static void restrictTo(Path directory, @Nullable GroupPrincipal group) {
        try (Stream<Path> tree = Files.walk(directory)) {
            for (Path path : tree.filter(each -> !Files.isSymbolicLink(each)).toList()) {
                restrictOne(path, group);
            }
        } catch (IOException | UncheckedIOException e) {
            throw new EnvironmentException(
                    "cannot set the permissions of " + directory + ": " + e.getMessage(),
                    "check that this user is in file_group, and that the file system has permissions",
                    e);
        }
    }

    private static void restrictOne(Path path, @Nullable GroupPrincipal group) throws IOException {
        try {
            if (group != null) {
                Files.getFileAttributeView(path, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
                        .setGroup(group);
                Files.setAttribute(path, MODE, Files.isDirectory(path) ? GROUP_DIRECTORY : GROUP_FILE);
            } else if ((mode(path) & OTHERS) != 0) {
                Files.setAttribute(path, MODE, mode(path) & ~OTHERS);
            }
        } catch (NoSuchFileException gone) {
            // Its writer has renamed or deleted it since it was listed.
        }
    }

    private static int mode(Path path) throws IOException {
        return (Integer) Files.getAttribute(path, MODE) & PERMISSIONS;
    }
}
