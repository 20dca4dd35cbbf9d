package io.levelwire.codecs.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RetransmitOutcome;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.sbe.RetransmitReplyEncoder;
import io.levelwire.codecs.sbe.RetransmitRequestDecoder;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

/** An appliance publishes a duty cycle's outputs before it journals them, and meanwhile refuses them as ahead. */
class ResumeAheadTest {
    private final RetransmitRequestDecoder request = new RetransmitRequestDecoder();
    private final GapRecovery recovery = new GapRecovery(
            (buffer, offset, length) -> {
                request.wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder());
                return true;
            },
            1,
            1);

    @Test
    void aViewThatHasHadLiveOutputsSinceItResumedDoesNotGoBack() {
        recovery.resumeAfter(10);
        recovery.requestAfter(17, 1);

        assertThat(recovery.onReply(ahead(12))).isTrue();
    }

    @Test
    void aNumberToResumeFromThatIsAheadIsGivenUp() {
        recovery.resumeAfter(17);
        recovery.requestAfter(17, 1);

        assertThat(recovery.onReply(ahead(12))).isFalse();
    }

    private RetransmitReplyDecoder ahead(long latest) {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[1024]);
        new RetransmitReplyEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .client(request.client())
                .first(request.first())
                .latest(latest)
                .outcome(RetransmitOutcome.AHEAD);
        return new RetransmitReplyDecoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderDecoder());
    }
}
