package io.levelwire.gateway.venue.cme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.rig.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CmeChannelListTest {
    @TempDir
    Path folder;

    @Test
    void cmesOwnListGivesSixFeedsForEachChannel() throws IOException {
        CmeChannelList list = CmeChannelList.read(Places.shared("data/feeds/cme/schemas/channels-config.xml"));
        assertThat(list.channels())
                .hasSize(40)
                .allSatisfy((id, feeds) -> assertThat(feeds)
                        .hasSize(6)
                        .allMatch(feed -> feed.port() == id + (feed.line().equals("A") ? 14_000 : 15_000)));
    }

    @Test
    void anEntityIsRefused() throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "310");
        Path file = Files.writeString(
                folder.resolve("list.xml"), "<!DOCTYPE c [<!ENTITY e SYSTEM '" + other.toUri() + "'>]><c>&e;</c>");
        assertThatThrownBy(() -> CmeChannelList.read(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("document type");
    }

    @Test
    void aNameForAnAddressIsRefusedWithItsLine() throws IOException {
        Path file = Files.writeString(
                folder.resolve("list.xml"),
                "<channel id='1'><connection><type feed-type='I'/>\n<ip>localhost</ip></connection></channel>");
        assertThatThrownBy(() -> CmeChannelList.read(file))
                .hasMessageContaining("list.xml:2: 'localhost' is not an IPv4 address");
    }
}
