package io.levelwire.gateway.venue.itch;

import static io.levelwire.gateway.venue.itch.ItchMessages.packet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueLimits;
import io.levelwire.gateway.venue.VenuePacket;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MoldSessionTest {
    private final ItchMessages abc = new ItchMessages(7, "ABC");
    private final ArrayDeque<byte[]> requests = new ArrayDeque<>();
    private final ItchRig capture = new ItchRig();
    private final ItchRig live =
            new ItchRig(context -> context.withLimits(new VenueLimits(50_000_000, 100, 6000, 10_000, 4))
                    .withRequester((channel, buffer, offset, length) -> {
                        byte[] request = new byte[length];
                        buffer.getBytes(offset, request);
                        requests.add(request);
                    }));

    /** Message n is a bid of n. */
    private final List<byte[]> bids = IntStream.rangeClosed(1, 3000)
            .mapToObj(n -> abc.add(n, 'B', 1, n * 1_0000))
            .toList();

    @Test
    void linesMayPackMessagesDifferently() {
        capture.receive(packet("S", 1, abc.trade(1, 1_0000)), packet("S", 3, abc.trade(3, 1_0000)));
        capture.receive(packet("S", 1, abc.trade(1, 1_0000), abc.trade(2, 1_0000)), packet("S", 4));
        assertThat(capture.news()).containsExactly("ABC trade 1 x 1", "ABC trade 1 x 2", "ABC trade 1 x 3");
    }

    @Test
    void aBadPacketLeavesItsPlaceToTheOtherLine() {
        assertThatThrownBy(() -> capture.receive(packet("S", 1, bids.get(5), abc.add(2, '?', 1, 1))))
                .isInstanceOf(MalformedPacketException.class);
        capture.receive(bid(1));
        assertThat(capture.news()).containsExactly("ABC quote 1 -");
    }

    @Test
    void aGapThatRemainsStopsQuotesUntilTheNextSession() {
        capture.receive(bid(1), packet("S", 3));
        capture.pass(51);
        capture.receive(bid(3), packet("S", 4, abc.execute(3, 1)), ItchMessages.endOfSession("S", 5));
        assertThat(capture.news()).containsExactly("ABC quote 1 -", "ABC book UNKNOWN", "ABC trade 3 x 1");
        capture.receive(
                packet("T", 1, abc.directory(), abc.add(1, 'S', 1, 5_0000)), bid(3), ItchMessages.endOfSession("S", 5));
        assertThat(capture.news()).containsExactly("ABC book REBUILT", "ABC quote - -", "ABC quote - 5");
    }

    @Test
    void aStrayPacketOfAnotherSessionTakesNoBook() {
        capture.receive(bid(1), packet("X", 900, bids.get(899)), bid(2));
        assertThat(capture.news()).containsExactly("ABC quote 1 -", "ABC quote 2 -");
    }

    @Test
    void aLateStartIsAGapLiveButNotInACapture() {
        capture.receive(bid(5));
        assertThat(capture.news()).containsExactly("ABC quote 5 ?");
        ItchRig withoutServer = new ItchRig();
        withoutServer.kind = VenuePacket.Kind.INCREMENTAL;
        withoutServer.receive(bid(5));
        withoutServer.pass(51);
        assertThat(withoutServer.news()).containsExactly("ABC book UNKNOWN");
    }

    @Test
    void aGapIsRequestedAfterTheLineWait() {
        live.receive(bid(1), bid(4));
        live.pass(50);
        assertThat(requests).isEmpty();
        live.pass(1);
        assertThat(ByteBuffer.wrap(requests.element()))
                .isEqualTo(ByteBuffer.wrap(packet("S", 2)).putShort(18, (short) 2));
        serve();
        assertThat(live.news())
                .containsExactly("ABC quote 1 -", "ABC book UNKNOWN", "ABC book INTACT", "ABC quote 4 -");
        assertThat(live.count(VenueCounter.GAPS)).isZero();
    }

    @Test
    void aLateStartIsRecoveredThoughMoreArrivesThanCanWait() {
        IntStream.rangeClosed(2900, 3000).forEach(n -> live.receive(bid(n)));
        live.pass(51);
        assertThat(ByteBuffer.wrap(requests.element()).getShort(18)).isEqualTo((short) MoldRequests.MAX_MESSAGES);
        serve();
        assertThat(live.news()).containsExactly("ABC book UNKNOWN", "ABC book INTACT", "ABC quote 3000 -");
    }

    @Test
    void aSilentServerIsGivenUp() {
        live.receive(bid(1), packet("S", 3, abc.trade(1, 2_0000)), packet("S", 9));
        IntStream.range(0, 3000).forEach(i -> live.pass(1));
        assertThat(requests).hasSize(MoldRequests.MAX_ATTEMPTS);
        live.receive(bid(9));
        assertThat(live.news()).containsExactly("ABC quote 1 -", "ABC book UNKNOWN", "ABC trade 2 x 1");
        assertThat(live.count(VenueCounter.LOST)).isEqualTo(6);
    }

    @Test
    void aLongStepAheadNeedsASecondPacket() {
        live.kind = VenuePacket.Kind.INCREMENTAL;
        live.receive(bid(1), packet("S", 1L << 35, abc.trade(1, 7_0000)));
        assertThat(live.count(VenueCounter.TRADES)).isZero();
        live.pass(51);
        live.receive(bid(2));
        IntStream.range(0, 300).forEach(i -> live.pass(10));
        live.receive(bid(3));
        assertThat(live.news()).containsExactly("ABC quote 1 -", "ABC quote 2 -", "ABC quote 3 -");
        live.receive(packet("S", 1_000_000), packet("S", 1_000_000));
        live.pass(51);
        assertThat(live.news()).containsExactly("ABC book UNKNOWN");
    }

    private void serve() {
        while (!requests.isEmpty()) {
            live.receive(ItchMessages.answer(requests.remove(), bids, 35));
            live.pass(1);
        }
    }

    private byte[] bid(int number) {
        return packet("S", number, bids.get(number - 1));
    }
}
