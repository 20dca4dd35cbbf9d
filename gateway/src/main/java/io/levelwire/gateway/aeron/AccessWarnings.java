package io.levelwire.gateway.aeron;

import io.aeron.ChannelUri;
import io.aeron.CommonContext;
import io.levelwire.gateway.access.AccessSettings;
import io.levelwire.gateway.access.FileAccess;
import io.levelwire.gateway.access.KeyFile;
import io.levelwire.gateway.access.KeyRole;
import io.levelwire.gateway.error.SafeText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code run} and {@code doctor} say of a profile's access. It binds nothing, and looks up no name. */
public final class AccessWarnings {
    private static final Pattern LOOPBACK = Pattern.compile("(?i)(localhost|127(\\.[0-9]{1,3}){3}|\\[::1])(:[0-9]+)?");

    private AccessWarnings() {}

    /** Returns the warnings, and throws if the key file or the group cannot be used. */
    public static List<String> of(ChannelConfig channels) {
        AccessSettings access = channels.access();
        if (access.group() != null) {
            FileAccess.lookUp(access.group());
        }
        Path keyFile = access.keyFile();
        if (keyFile == null) {
            return openAddress(channels)
                    .map(
                            address -> address
                                    + " is not on loopback, and whoever reaches it is an operator; make keys with `levelwire key`, and set key_file in the profile")
                    .stream()
                    .toList();
        }
        KeyFile keys = KeyFile.read(keyFile);
        if (!channels.nodes().isNone()) {
            access.forClient(KeyRole.NODE, null, null).clientKey();
        }
        List<String> warnings = new ArrayList<>();
        KeyFile.exposure(keyFile).ifPresent(warnings::add);
        if (keys.withRole(KeyRole.OPERATOR).isEmpty()) {
            warnings.add("the key file " + keyFile + " has no operator's key, so nobody can send a command");
        }
        return warnings;
    }

    private static Optional<String> openAddress(ChannelConfig channels) {
        ClusterMembers nodes = channels.nodes();
        if (!nodes.isNone()) {
            return IntStream.range(0, nodes.count())
                    .mapToObj(node -> nodes.endpoint(node, ClusterMembers.Port.INGRESS))
                    .filter(AccessWarnings::isRemote)
                    .findFirst()
                    .map(address -> "the cluster's port " + address);
        }
        ChannelUri control = ChannelUri.parse(channels.controlChannel());
        return Stream.of(CommonContext.ENDPOINT_PARAM_NAME, CommonContext.MDC_CONTROL_PARAM_NAME)
                .filter(parameter -> control.isUdp() && control.containsKey(parameter))
                .map(control::get)
                .filter(AccessWarnings::isRemote)
                .findFirst()
                .map(address -> "the control channel " + SafeText.of(address));
    }

    private static boolean isRemote(String address) {
        return !LOOPBACK.matcher(address).matches();
    }
}
