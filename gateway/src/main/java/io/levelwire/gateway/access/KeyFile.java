package io.levelwire.gateway.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.FileLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** A file with a key on each line: its name, its role and its secret in hexadecimal. No error quotes a line. */
public record KeyFile(Path path, List<AccessKey> keys) {
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern SECRET = Pattern.compile("[0-9a-fA-F]{" + 2 * AccessKey.SECRET_BYTES + "}");

    public static KeyFile read(Path path) {
        Map<String, AccessKey> keys = new LinkedHashMap<>();
        Set<String> secrets = new HashSet<>();
        List<String> lines = text(path).lines().map(String::strip).toList();
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).isEmpty() || lines.get(i).startsWith("#")) {
                continue;
            }
            String[] words = lines.get(i).split("\\s+", -1);
            FileLocation at = new FileLocation(path, i + 1);
            if (words.length != 3
                    || !AccessKey.NAME.matcher(words[0]).matches()
                    || KeyRole.of(words[1]).isEmpty()
                    || !SECRET.matcher(words[2]).matches()) {
                throw new BadInputException(
                        at,
                        "this is no key",
                        "write a name, then operator, feed or node, then 64 hexadecimal digits, as `levelwire key` does");
            }
            AccessKey key = new AccessKey(
                    words[0], KeyRole.of(words[1]).orElseThrow(), HexFormat.of().parseHex(words[2]));
            if (keys.put(key.name(), key) != null || !secrets.add(words[2].toLowerCase(Locale.ROOT))) {
                throw new BadInputException(
                        at, "an earlier key has this name or this secret", "give each client a key of its own");
            }
        }
        return new KeyFile(path, List.copyOf(keys.values()));
    }

    /** Adds a key to a file. A new file is for its owner alone. */
    public static void append(Path path, AccessKey key) {
        boolean exists = Files.exists(path);
        if (exists && read(path).named(key.name()).isPresent()) {
            throw new BadInputException(
                    FileLocation.of(path),
                    "there is already a key named " + key.name(),
                    "choose another name, or delete its line first");
        }
        try {
            if (!exists) {
                Files.createFile(path, ownerOnly(path));
            }
            String before = text(path);
            Files.writeString(
                    path,
                    (before.isEmpty() || before.endsWith("\n") ? "" : "\n") + key.line(),
                    StandardOpenOption.APPEND,
                    StandardOpenOption.SYNC);
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot write the key file " + path, "check its directory and permissions", e);
        }
    }

    public Optional<AccessKey> named(String name) {
        return keys.stream().filter(key -> key.name().equals(name)).findFirst();
    }

    public List<AccessKey> withRole(KeyRole role) {
        return keys.stream().filter(key -> key.role() == role).toList();
    }

    /** Returns a warning if anyone but its owner may read or write a key file. */
    public static Optional<String> exposure(Path path) {
        try {
            String mode = PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
            return mode.substring(3).matches("[-x]*")
                    ? Optional.empty()
                    : Optional.of("others than its owner can read or write the key file " + path + " (" + mode
                            + "); run chmod 600 on it");
        } catch (IOException | UnsupportedOperationException unknown) {
            return Optional.empty();
        }
    }

    private static FileAttribute<?>[] ownerOnly(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(
                            Set.of(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_WRITE))
                }
                : new FileAttribute<?>[0];
    }

    private static String text(Path path) {
        try {
            if (!Files.isRegularFile(path) || Files.size(path) > MAX_BYTES) {
                throw new BadInputException(
                        FileLocation.of(path),
                        "there is no key file here that this user can see",
                        "make one with `levelwire key`, or name your own with --key");
            }
            return Files.readString(path, ISO_8859_1);
        } catch (IOException e) {
            throw new BadInputException(
                    FileLocation.of(path),
                    "this user cannot read the key file",
                    "name your own with --key, or run as its owner");
        }
    }
}
