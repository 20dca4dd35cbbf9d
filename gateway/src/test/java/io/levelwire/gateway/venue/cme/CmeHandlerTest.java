package io.levelwire.gateway.venue.cme;

import static io.levelwire.gateway.venue.cme.CmePackets.BID;
import static io.levelwire.gateway.venue.cme.CmePackets.CHANGE;
import static io.levelwire.gateway.venue.cme.CmePackets.DELETE;
import static io.levelwire.gateway.venue.cme.CmePackets.DELETE_FROM;
import static io.levelwire.gateway.venue.cme.CmePackets.DELETE_THRU;
import static io.levelwire.gateway.venue.cme.CmePackets.HALTED;
import static io.levelwire.gateway.venue.cme.CmePackets.NEW;
import static io.levelwire.gateway.venue.cme.CmePackets.OFFER;
import static io.levelwire.gateway.venue.cme.CmePackets.OPEN;
import static io.levelwire.gateway.venue.cme.CmePackets.OVERLAY;
import static io.levelwire.gateway.venue.cme.CmePackets.packet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenueCounter;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CmeHandlerTest {
    private final CmeRig rig = new CmeRig();

    @Test
    void everyActionMovesTheLevelsWithinTheDepth() {
        rig.send(packet(1, 1).future(1, "ESZ5", 2015, 12, "0.01", 3));
        int[][] steps = {
            {NEW, 1, 100},
            {NEW, 1, 200},
            {NEW, 1, 300},
            {NEW, 1, 400},
            {DELETE_FROM, 2, 0},
            {DELETE, 1, 0},
            {NEW, 1, 500},
            {CHANGE, 1, 600},
            {OVERLAY, 1, 700},
            {NEW, 2, 100},
            {DELETE_THRU, 1, 0}
        };
        for (int i = 0; i < steps.length; i++) {
            rig.send(packet(i + 2, 1)
                    .book(1, i + 1, BID, steps[i][0], steps[i][1], "" + steps[i][2])
                    .endOfEvent());
        }
        assertThat(rig.take())
                .isEqualTo(Stream.of("1", "2", "3", "4", "2", "-", "5", "6", "7", "-")
                        .map(bid -> "A quote " + bid + " -")
                        .toList());
    }

    @Test
    void aLateStartIsNoNewsAndAQuoteWaitsForTheEndOfItsEvent() {
        rig.send(packet(90, 1)
                .book(1, 7, BID, NEW, 1, "10")
                .book(1, 8, 'F', NEW, 1, "11")
                .book(1, 9, OFFER, NEW, 2, "13"));
        assertThat(rig.take()).isEmpty();
        rig.send(packet(91, 1)
                .emptyMessage(999, 40)
                .heartbeat()
                .trade(2, 4, "-0.000000015", 3)
                .endOfEvent());
        assertThat(rig.take()).containsExactly("B trade -0.00000002 x 3", "A quote 10 ?");
    }

    @Test
    void bustsAndFinalSettlementsGoOut() {
        LocalDate day = LocalDate.of(2024, 7, 1);
        rig.send(packet(5, 1)
                .bust(1, 1, "9")
                .settlement(1, 2, day, "7", 2)
                .settlement(1, 3, day, "8", 3)
                .settlement(1, 4, day, "8", 7)
                .settlement(1, 5, day, "9", 0xFF));
        assertThat(rig.take()).containsExactly("A bust", "A close 2024-07-01 8");
    }

    @Test
    void onlyABustOfTheLatestTradeEntryHasAPrice() {
        rig.send(packet(5, 1)
                .tradeEntry(1, 1, "9", PriceLadder.NEW, 7)
                .tradeEntry(1, 2, "9", PriceLadder.NEW, 8)
                .tradeEntry(1, 3, "9", PriceLadder.DELETE, 7)
                .tradeEntry(1, 4, "10", PriceLadder.CHANGE, 8)
                .tradeEntry(1, 5, "9", PriceLadder.DELETE, 8));
        assertThat(rig.take()).containsExactly("A trade 9 x 1", "A trade 9 x 1", "A bust", "A bust 9", "A bust");
    }

    @Test
    void withoutTradeIdsABustGoesByItsPrice() {
        rig.send(packet(5, 1)
                .tradeEntry(1, 1, "9", PriceLadder.NEW, -1)
                .tradeEntry(1, 2, "8", PriceLadder.DELETE, -1)
                .tradeEntry(1, 3, "9", PriceLadder.CHANGE, -1)
                .tradeEntry(1, 4, "9", PriceLadder.DELETE, -1));
        assertThat(rig.take()).containsExactly("A trade 9 x 1", "A bust", "A bust", "A bust 9");
    }

    @Test
    void groupsFromAnotherFilesDefinitionsAreHalted() {
        InstrumentNames names = new InstrumentNames(List.of());
        new CmeRig(names)
                .send(packet(1, 1)
                        .future(1, "ESZ5", 2015, 12, "1", 10)
                        .replayed(2)
                        .future(2, "NGF26", 2026, 1, "1", 10)
                        .replayed(2));
        CmeRig later = new CmeRig(names);
        later.send(packet(7, 1)
                .groupStatus("ES", "XX", HALTED)
                .status(2, 21, 0)
                .status(2, 21, 2)
                .groupStatus("ES", "", HALTED)
                .groupStatus("NG", "NG", OPEN));
        assertThat(later.take()).containsExactly("NGF2026 halted", "ESZ2015 halted", "NGF2026 resumed");
    }

    @Test
    void rptSeqShowsWhomAGapTouchedAndASnapshotRebuildsThem() {
        start();
        rig.send(packet(3, 3)
                .trade(1, 3, "10", 1)
                .book(1, 4, OFFER, NEW, 1, "12")
                .book(2, 2, BID, NEW, 1, "21")
                .endOfEvent());
        rig.giveUpGaps();
        assertThat(rig.take())
                .containsExactly("A book UNKNOWN", "B book UNKNOWN", "A trade 10 x 1", "B book INTACT", "B quote 21 -");
        rig.sendSnapshot(packet(1, 4).snapshot(1, 1, 1, List.of("10"), List.of()));
        assertThat(rig.take()).as("a snapshot from before the gap").isEmpty();
        rig.sendSnapshot(packet(2, 4).snapshot(2, 1, 2, List.of("11", "10"), List.of()));
        assertThat(rig.take()).containsExactly("A book REBUILT", "A quote 11 12");
    }

    @Test
    void aSnapshotThatOvertakesTheGapIsKept() {
        start();
        rig.sendSnapshot(
                packet(1, 2).snapshot(2, 1, 2, List.of("11"), List.of()).snapshot(2, 2, 1, List.of("20"), List.of()));
        rig.send(packet(3, 3).heartbeat());
        rig.handler.finish();
        assertThat(rig.take())
                .containsExactly("A book UNKNOWN", "B book UNKNOWN", "A book REBUILT", "A quote 11 -", "B book INTACT");
    }

    @Test
    void theQueueForASnapshotIsBounded() {
        int last = 100 + EntryQueue.MAX_ENTRIES;
        for (int i = 100; i <= last; i++) {
            rig.send(packet(i, i).book(1, i, BID, CHANGE, 2, "9").endOfEvent());
        }
        rig.sendSnapshot(packet(1, 1).snapshot(99, 1, 99, List.of("10", "9"), List.of()));
        assertThat(rig.take()).isEmpty();
        rig.sendSnapshot(packet(2, 1).snapshot(100, 1, 100, List.of("10", "9"), List.of()));
        assertThat(rig.take()).containsExactly("A quote 10 -");
    }

    @Test
    void aNewWeekEmptiesTheBooksAndTheSlowerLineCannotUndoIt() {
        byte[] old = packet(900, 5).book(1, 70, BID, NEW, 1, "10").endOfEvent().bytes();
        rig.send(1, 14310, old);
        rig.send(packet(1, 6).channelReset().endOfEvent());
        rig.send(2, 15310, old);
        rig.send(packet(2, 7).book(1, 1, OFFER, NEW, 1, "12").endOfEvent());
        rig.send(packet(3, 8).channelReset().endOfEvent());
        rig.handler.finish();
        assertThat(rig.take()).containsExactly("A quote 10 ?", "A quote - -", "A quote - 12", "A quote - -");
        assertThat(rig.count(VenueCounter.GAPS)).isZero();
        assertThat(rig.count(VenueCounter.RESETS)).isEqualTo(2);
    }

    @Test
    void linesOnOtherPortsArePairedByTheirContent() {
        for (int i = 1; i <= 3; i++) {
            for (int id = 1; id <= 2; id++) {
                byte[] bytes = packet(50 + i, i).trade(id, i, "" + i, 1).bytes();
                if (i != 2) {
                    rig.send(id, 9000, bytes);
                }
                if (i != id) {
                    rig.send(id + 10, 9001, bytes);
                }
                rig.send(20, 9000, packet(i, i).heartbeat().bytes());
            }
        }
        rig.handler.finish();
        assertThat(rig.take())
                .containsExactly(
                        "A trade 1 x 1",
                        "B trade 1 x 1",
                        "A trade 2 x 1",
                        "A trade 3 x 1",
                        "B book UNKNOWN",
                        "B trade 3 x 1");
        assertThat(rig.count(VenueCounter.GAPS)).isEqualTo(1);
    }

    @Test
    void aBadPacketLeavesItsNumberToTheOtherLine() {
        start();
        byte[] good = packet(2, 2)
                .trade(1, 2, "10", 1)
                .book(1, 3, BID, NEW, 1, "11")
                .endOfEvent()
                .bytes();
        assertThatThrownBy(() -> rig.send(1, 14310, Arrays.copyOf(good, good.length - 1)))
                .isInstanceOf(MalformedPacketException.class)
                .hasMessageContaining("length");
        rig.send(2, 15310, good);
        assertThat(rig.take()).containsExactly("A trade 10 x 1", "A quote 11 -");
    }

    private void start() {
        rig.send(packet(1, 1)
                .book(1, 1, BID, NEW, 1, "10")
                .book(2, 1, BID, NEW, 1, "20")
                .endOfEvent());
        assertThat(rig.take()).containsExactly("A quote 10 -", "B quote 20 -");
    }
}
