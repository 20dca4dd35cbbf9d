package io.levelwire.gateway.venue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class LineArbiterTest {
    private final List<String> passed = new ArrayList<>();
    private final VenueContext context = VenueContext.of(new InstrumentNames(List.of()), new RecordingListener());
    private final LineArbiter arbiter = new LineArbiter(
            new LineArbiter.Receiver() {
                @Override
                public void onPacket(long sequence, int repeated, DirectBuffer buffer, int offset, int length) {
                    assertThat(buffer.getLong(offset)).isEqualTo(sequence);
                    passed.add(repeated == 0 ? Long.toString(sequence) : sequence + "+" + repeated);
                }

                @Override
                public void onGap(long from, long to) {
                    passed.add("gap " + from + ".." + to);
                }
            },
            context,
            100,
            3);
    private final UnsafeBuffer bytes = new UnsafeBuffer(new byte[8]);

    @Test
    void theOtherLineFillsAHole() {
        LongStream.of(1, 3, 1, 4, 2, 3, 4).forEach(sequence -> offer(sequence, 1, 0));

        assertThat(passed).containsExactly("1", "2", "3", "4");
        assertThat(context.counters().get(VenueCounter.DUPLICATES)).isEqualTo(3);
    }

    @Test
    void aHoleIsGivenUpAfterTheWait() {
        offer(1, 1, 0);
        offer(4, 1, 10);
        arbiter.onTime(110);
        assertThat(arbiter.missing()).isEqualTo(2);
        arbiter.onTime(111);

        assertThat(passed).containsExactly("1", "gap 2..4", "4");
        assertThat(context.counters().get(VenueCounter.LOST)).isEqualTo(2);
    }

    @Test
    void aHoleIsGivenUpWhenTooMuchWaits() {
        LongStream.of(1, 3, 4, 5, 6).forEach(sequence -> offer(sequence, 1, 0));

        assertThat(passed).containsExactly("1", "gap 2..3", "3", "4", "5", "6");
    }

    @Test
    void packetsOfSeveralMessagesMayOverlap() {
        offer(1, 3, 0);
        offer(3, 4, 0);

        assertThat(passed).containsExactly("1", "3+1");
    }

    @Test
    void aHeartbeatShowsThatTheLastPacketIsLost() {
        offer(1, 1, 0);
        offer(3, 0, 0);
        arbiter.flush();

        assertThat(passed).containsExactly("1", "gap 2..3");
    }

    @Test
    void aWildNumberOnBothLinesIsDroppedWhenTheOldOnesGoOn() {
        offer(1, 1, 0);
        offer(9_000_000, 1, 1);
        offer(9_000_000, 1, 2);
        arbiter.onTime(1000);
        offer(2, 1, 1001);
        offer(3, 1, 1002);
        arbiter.flush();
        assertThat(passed).containsExactly("1", "2", "3");
        assertThat(context.counters().get(VenueCounter.BAD_PACKETS)).isOne();
    }

    @Test
    void aLongGapIsBelievedAtItsSecondPacket() {
        offer(1, 1, 0);
        offer(5000, 1, 1);
        offer(5001, 1, 500);
        assertThat(passed).containsExactly("1", "gap 2..5000", "5000", "5001");
    }

    @Test
    void aLongGapIsBelievedAtItsSecondHeartbeat() {
        offer(1, 1, 0);
        offer(5000, 0, 1);
        offer(5000, 0, 500);
        assertThat(passed).containsExactly("1", "gap 2..5000");
    }

    @Test
    void aWildFirstNumberIsLeftAfterAGap() {
        offer(9_000_000, 1, 0);
        LongStream.rangeClosed(7, 10).forEach(sequence -> offer(sequence, 1, 200));
        assertThat(passed).containsExactly("9000000", "gap 7..9", "9", "10");
    }

    @Test
    void twoWildNumbersInARowAreLeftAfterAGap() {
        offer(1, 1, 0);
        offer(9_000_000, 1, 1);
        offer(7_000_000, 1, 2);
        arbiter.onTime(200);
        LongStream.rangeClosed(2, 5).forEach(sequence -> offer(sequence, 1, 300));
        assertThat(passed).endsWith("gap 2..4", "4", "5").doesNotContain("9000000");
    }

    @Test
    void aLineThatIsFarBehindIsNotFollowed() {
        offer(5000, 1, 0);
        offer(5001, 1, 0);
        LongStream.rangeClosed(1, 10).forEach(sequence -> offer(sequence, 1, 200));
        assertThat(passed).containsExactly("5000", "5001");
    }

    private void offer(long sequence, int count, long arrivalNs) {
        bytes.putLong(0, sequence);
        arbiter.offer(
                sequence,
                count,
                new VenuePacket().wrap(bytes, 0, 8).received(VenuePacket.Kind.CAPTURED, 0, 0, 0, arrivalNs));
    }
}
