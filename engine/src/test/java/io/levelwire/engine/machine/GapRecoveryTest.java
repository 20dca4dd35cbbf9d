package io.levelwire.engine.machine;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RetransmitOutcome;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.sbe.RetransmitReplyEncoder;
import io.levelwire.codecs.sbe.RetransmitRequestDecoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.engine.rig.Rig;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A view that asks for what it misses, fed with a real engine's outputs. Outputs 3 to 7 are the levels 1010 to 1050. */
class GapRecoveryTest {
    private static final long SECOND_NS = 1_000_000_000;

    private final Rig rig = Rig.opened(equity(terms("X").everyTick()));
    private final List<String> heard = new ArrayList<>();
    private final List<String> asked = new ArrayList<>();
    private final RetransmitRequestDecoder request = new RetransmitRequestDecoder();
    private final LevelView view = new LevelView(new LevelListener() {
        @Override
        public void onLevel(IndexLevel index, Trigger trigger) {
            heard.add(index.level().toBigInteger().toString());
        }

        @Override
        public void onGap(long firstSequence, long lastSequence) {
            heard.add("gap " + firstSequence + "-" + lastSequence);
        }

        @Override
        public void onHeartbeat(boolean stopping) {
            heard.add(stopping ? "stop" : "heartbeat");
        }

        @Override
        public void onRetransmitRefusal(RetransmitReplyDecoder reply) {
            heard.add(reply.outcome().name());
        }
    });
    private boolean connected = true;
    private long nowNs;

    @BeforeEach
    void join() {
        view.requestWith((buffer, offset, length) -> {
            byte[] bytes = new byte[length];
            buffer.getBytes(offset, bytes);
            request.wrapAndApplyHeader(new UnsafeBuffer(bytes), 0, new MessageHeaderDecoder());
            asked.add(request.first() + "+" + request.count());
            return connected;
        });
        refresh();
        IntStream.rangeClosed(51, 55).forEach(price -> rig.trade("A", Integer.toString(price)));
    }

    @Test
    void whatComesBehindAGapWaitsAndEachOutputIsHeardOnceInOrder() {
        live(3, 6, 6, 7);
        heartbeat(true);
        refresh();
        poll();
        assertThat(view.isBehind()).isTrue();
        assertThat(view.indices().get(0).level()).isEqualTo("1010.00");

        again(5, 3, 4, 4, 5, 6);
        poll();

        assertThat(asked).containsExactly("4+2");
        assertThat(heard).containsExactly("1010", "1020", "1030", "1040", "1050", "stop");
        assertThat(view.isBehind()).isFalse();
    }

    @Test
    void whatWasPublishedBetweenJoiningAndTheFirstMessageIsAskedFor() {
        poll();
        refresh();
        heartbeat(false);
        poll();

        assertThat(asked).containsExactly("3+5");
    }

    @Test
    void aPartialAnswerIsFollowedByARequestForTheRest() {
        live(7);
        poll();
        again(3);
        reply(RetransmitOutcome.SENT, 4);
        poll();

        assertThat(asked).containsExactly("3+4", "4+3");
    }

    @Test
    void onlyTheArchivedPartOfAGapIsGivenUp() {
        live(7);
        poll();
        reply(RetransmitOutcome.ARCHIVED, 6);
        again(6);
        poll();

        assertThat(heard).containsExactly("ARCHIVED", "gap 3-5", "1040", "1050");
    }

    @Test
    void aSilentApplianceIsWaitedForAndOneThatNeverAnswersIsNot() {
        live(4);
        IntStream.range(0, 100).forEach(second -> poll());
        assertThat(heard).isEmpty();

        for (int second = 0; second < 22; second++) {
            live(4);
            poll();
        }
        assertThat(heard).containsExactly("gap 3-3", "1020");
    }

    @Test
    void withNobodyToAskOnlyTheFirstGapIsWaitedFor() {
        connected = false;
        for (int second = 0; second < 6; second++) {
            live(4);
            poll();
        }
        live(6);
        poll();
        view.poll(nowNs);

        assertThat(heard).containsExactly("gap 3-3", "1020", "gap 5-5", "1040");
    }

    @Test
    void moreThanItCanHoldWidensTheGap() {
        live(4);
        poll();
        for (int i = 0; i < 500_000; i++) {
            live(7);
        }
        poll();

        assertThat(asked).containsExactly("3+1", "3+4");
    }

    @Test
    void itResumesWithoutWaitingForALiveMessage() {
        view.resumeAfter(1, 4);
        poll();
        again(5);
        reply(RetransmitOutcome.SENT, 6);
        poll();
        again(6, 7);

        assertThat(asked).containsExactly("5+10000", "6+2");
        assertThat(heard).containsExactly("1030", "1040", "1050");
        assertThat(view.sequence(1)).isEqualTo(7);
    }

    private void poll() {
        nowNs += SECOND_NS;
        view.poll(nowNs);
    }

    private void live(int... sequences) {
        for (int sequence : sequences) {
            UnsafeBuffer message = output(sequence);
            view.onOutput(message, 0, message.capacity());
        }
    }

    private void again(int... sequences) {
        Arrays.stream(sequences).forEach(sequence -> view.onRetransmission(output(sequence), 0));
    }

    private UnsafeBuffer output(int sequence) {
        return new UnsafeBuffer(rig.published().messages().get(sequence - 1));
    }

    private void reply(RetransmitOutcome outcome, long next) {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[128]);
        new RetransmitReplyEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .client(request.client())
                .first(request.first())
                .next(next)
                .latest(7)
                .partition((short) 1)
                .outcome(outcome)
                .text("");
        view.onRetransmission(buffer, 0);
    }

    private void heartbeat(boolean stopping) {
        rig.engine().directory().heartbeat(view::onOutput, stopping);
    }

    private void refresh() {
        rig.engine().directory().repeat(0, (buffer, offset, length) -> view.onRefresh(buffer, offset));
    }
}
