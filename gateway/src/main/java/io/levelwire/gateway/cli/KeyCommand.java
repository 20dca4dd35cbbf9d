package io.levelwire.gateway.cli;

import io.levelwire.gateway.access.AccessKey;
import io.levelwire.gateway.access.KeyFile;
import io.levelwire.gateway.access.KeyRole;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.SafeText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "key",
        description = "Make a key for an operator, a feed or a cluster's nodes.",
        footer = {"", "Example: levelwire key alice --file /etc/levelwire/keys --out alice.key"})
@SuppressWarnings("NullAway.Init")
final class KeyCommand extends Subcommand {
    @Parameters(paramLabel = "NAME", description = "Whose it is. The journal records this name.")
    String name;

    @Option(names = "--role", paramLabel = "operator|feed|node", description = "What it may do. Default: operator.")
    KeyRole role = KeyRole.OPERATOR;

    @Option(
            names = "--file",
            paramLabel = "FILE",
            required = true,
            description = "The appliance's key file, which is made if it is missing.")
    Path file;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "A new file with this key alone, for its holder's --key.")
    @Nullable
    Path own;

    @Override
    protected void run() throws IOException {
        AccessKey key = AccessKey.random(name, role);
        if (own != null) {
            if (Files.exists(own)
                    || own.toAbsolutePath()
                            .normalize()
                            .equals(file.toAbsolutePath().normalize())) {
                throw new BadInputException(
                        FileLocation.of(own), "--out needs a new file of its own", "choose another name");
            }
            KeyFile.append(own, key);
        }
        try {
            KeyFile.append(file, key);
        } catch (RuntimeException e) {
            if (own != null) {
                Files.delete(own);
            }
            throw e;
        }
        out().println(SafeText.of(
                "Added " + key + " to " + file + (own == null ? "" : ", and wrote it to " + own) + "."));
        KeyFile.exposure(file).ifPresent(text -> err().println("warning: " + text));
    }
}
