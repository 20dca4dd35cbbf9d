package io.levelwire.gateway.access;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A profile's key file and group, and which key a client uses. The file is read only by those who need a key.
 *
 * @param role what the client means to do
 * @param keyName the key to take from a file of several
 * @param group of new journals and driver directories
 */
public record AccessSettings(
        @Nullable Path keyFile,
        KeyRole role,
        @Nullable String keyName,
        @Nullable String group) {
    /** No keys and no group. */
    public static final AccessSettings NONE = new AccessSettings(null, KeyRole.FEED, null, null);

    /** Reads a profile's keys. A relative path starts at the profile's folder. */
    public static AccessSettings read(TomlKeys keys, Path profile) {
        return new AccessSettings(
                keys.text("key_file").map(profile::resolveSibling).orElse(null),
                KeyRole.FEED,
                null,
                keys.text("file_group").orElse(null));
    }

    /** Returns these settings for a client, with its own key file if it has one. */
    public AccessSettings forClient(KeyRole clientRole, @Nullable Path ownFile, @Nullable String name) {
        return new AccessSettings(ownFile == null ? keyFile : ownFile, clientRole, name, group);
    }

    /** Reads the client's key: the file's only one, the one of its name, or the only one of its role. Null without a file. */
    public @Nullable AccessKey clientKey() {
        if (keyFile == null) {
            return null;
        }
        KeyFile file = KeyFile.read(keyFile);
        List<AccessKey> ofRole = file.withRole(role);
        if (role == KeyRole.NODE) {
            return nodeKey(file);
        }
        if (file.keys().size() == 1) {
            return file.keys().get(0);
        }
        return Optional.ofNullable(keyName)
                .flatMap(file::named)
                .or(() -> ofRole.size() == 1 ? Optional.of(ofRole.get(0)) : Optional.empty())
                .orElseThrow(() -> new BadInputException(
                        FileLocation.of(file.path()),
                        "it has " + ofRole.size() + " " + role.word() + " keys"
                                + (keyName == null ? "" : ", and none named " + SafeText.quoted(keyName)),
                        "name the file of your own key with --key"));
    }

    static AccessKey nodeKey(KeyFile file) {
        return file.withRole(KeyRole.NODE).stream()
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        FileLocation.of(file.path()),
                        "a cluster's key file needs a key for its nodes",
                        "add one with `levelwire key nodes --role node`, and give every node the same file"));
    }
}
