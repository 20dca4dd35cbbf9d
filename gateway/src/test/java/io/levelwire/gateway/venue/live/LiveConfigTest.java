package io.levelwire.gateway.venue.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.Places;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads configurations, and opens no socket. */
class LiveConfigTest {
    private static final String CHANNEL = "[[channel]]\nid = 310\na = '127.0.0.1:14310'\n";

    @TempDir
    Path scratch;

    private final List<String> errors = new ArrayList<>();

    @Test
    void eachLineHasItsInterfaceAndTheLimitsApply() {
        LiveConfig config = read(
                "itch",
                "interface = 'eth0'\ninterface_b = 'eth1'\nline_wait = '2ms'\nrecovery_mib = 2\ncpu = 3\n[[channel]]\nid = 1\na = '233.252.0.1:1'\nb = '233.252.0.2:2'\nrequest = '127.0.0.1:3'");
        assertThat(config.feeds())
                .map(feed -> feed + " " + feed.kind() + " " + feed.networkInterface())
                .containsExactly(
                        "channel 1 a (233.252.0.1:1) INCREMENTAL eth0",
                        "channel 1 b (233.252.0.2:2) INCREMENTAL eth1",
                        "channel 1 request (127.0.0.1:3) RETRANSMISSION eth0");
        assertThat(config.limits().lineWaitNs()).isEqualTo(2_000_000);
        assertThat(config.limits().recoveryBytes()).isEqualTo(2 << 20);
        assertThat(config.cpu()).contains(3);
    }

    @Test
    void channelsComeFromCmesOwnList() {
        String list = "interface = 'eth0'\nchannel_list = '"
                + Places.shared("data/feeds/cme/schemas/channels-config.xml") + "'\n";
        LiveConfig config = read("cme-mdp3", list + "channels = [310]");
        assertThat(config.feeds())
                .map(FeedAddress::name)
                .containsExactly("a", "b", "snapshot", "definitions", "snapshot_b", "definitions_b");
        assertThat(config.feeds()).map(feed -> feed.address().getPort()).startsWith(14_310, 15_310);
        assertThatThrownBy(() -> read("cme-mdp3", list + "channels = [9]"))
                .hasMessageContaining("no feeds of channel 9");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "b = 'localhost:1' | is no address",
                "b = '127.0.0.1:65536' | is no address",
                "b = '127.0.0.256:1' | is no address",
                "b = '127.0.0.1:14310' | has the address of channel 310 a",
                "b = '233.252.0.1:1' | name the interface",
                "request = '233.252.0.1:1' | the re-request server's own address"
            })
    void aBadAddressIsNamedWithItsLine(String line, String cause) {
        assertThatThrownBy(() -> read("itch", CHANNEL + line))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("live.toml:4")
                .hasMessageContaining(cause);
    }

    @Test
    void aChannelIsNeededOnceAndWithItsProtocolsKeys() {
        assertThatThrownBy(() -> read("itch", "")).hasMessageContaining("there is no channel");
        assertThatThrownBy(() -> read("itch", CHANNEL + CHANNEL)).hasMessageContaining("given twice");
        assertThatThrownBy(() -> read("b3-umdf", CHANNEL + "request = '127.0.0.1:1'"))
                .isInstanceOf(BadInputException.class);
        assertThat(errors).singleElement().asString().contains("unknown key", "request", "snapshot");
    }

    private LiveConfig read(String protocol, String text) {
        Places.write(scratch.resolve("live.toml"), text);
        return LiveConfig.read(scratch.resolve("live.toml"), protocol, new ProblemReport(errors::add));
    }
}
