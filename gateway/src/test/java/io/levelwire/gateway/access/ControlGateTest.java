package io.levelwire.gateway.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.input.Partition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ControlGateTest {
    private static final DirectBuffer MESSAGE =
            new UnsafeBuffer(new byte[] {8, 0, 99, 0, 1, 0, 1, 0, 1, 2, 3, 4, 5, 6, 7, 8});

    @TempDir
    Path scratch;

    private final AccessKey alice = AccessKey.random("alice", KeyRole.OPERATOR);
    private final List<AccessRefusal> refusals = new ArrayList<>();
    private final List<String> log = new ArrayList<>();
    private final List<DirectBuffer> replies = new ArrayList<>();
    private final List<DirectBuffer> admitted = new ArrayList<>();
    private AccessControl access;
    private long nowNs;

    @BeforeEach
    void readKeys() {
        KeyFile.append(scratch.resolve("keys"), alice);
        access = new AccessControl(
                AccessSettings.NONE.forClient(KeyRole.FEED, scratch.resolve("keys"), null), refusals::add, log::add);
    }

    @Test
    void aMessageOfAnyTemplateIsAdmittedOnceByEachPartitionThatGaveATicket() {
        ControlGate first = gate();
        ControlGate second = gate();
        DirectBuffer signed = sign(alice, first, second);
        Stream.of(first, second, first, second, gate()).forEach(gate -> gate.onMessage(signed, 0, signed.capacity()));
        assertThat(admitted).containsExactly(MESSAGE, MESSAGE);
        assertThat(refusals).hasSize(3).containsOnly(AccessRefusal.REPLAYED);
    }

    @Test
    void aTicketExpires() {
        ControlGate gate = gate();
        DirectBuffer signed = sign(alice, gate);
        nowNs += TimeUnit.SECONDS.toNanos(61);
        gate.onMessage(signed, 0, signed.capacity());
        assertThat(refusals).containsExactly(AccessRefusal.REPLAYED);
    }

    @Test
    void nothingAlteredOrCutShortIsAdmittedAndTheLogIsBounded() {
        ControlGate gate = gate();
        DirectBuffer signed = sign(alice, gate);
        for (int i = 0; i < signed.capacity(); i++) {
            byte[] altered = signed.byteArray().clone();
            altered[i] ^= 0x40;
            gate.onMessage(new UnsafeBuffer(altered), 0, altered.length);
            gate.onMessage(new UnsafeBuffer(signed, 0, i), 0, i);
            access.poll(nowNs);
        }
        assertThat(admitted).isEmpty();
        assertThat(refusals).hasSize(2 * signed.capacity());
        assertThat(log).hasSize(2);
        access.poll(TimeUnit.SECONDS.toNanos(10));
        assertThat(log.stream()
                        .mapToInt(line -> Integer.parseInt(line.split(" ", -1)[2]))
                        .sum())
                .isEqualTo(refusals.size());
    }

    @Test
    void aChangedKeyFileCountsWithoutARestartUnlessItIsBroken() throws IOException {
        ControlGate gate = gate();
        AccessKey bob = AccessKey.random("bob", KeyRole.OPERATOR);
        Files.writeString(scratch.resolve("keys"), bob.line());
        access.poll(System.nanoTime() + TimeUnit.SECONDS.toNanos(2));
        Files.writeString(scratch.resolve("keys"), "broken");
        access.poll(System.nanoTime() + TimeUnit.SECONDS.toNanos(4));
        Stream.of(sign(alice, gate), sign(bob, gate)).forEach(signed -> gate.onMessage(signed, 0, signed.capacity()));
        assertThat(refusals).containsExactly(AccessRefusal.WRONG_KEY);
        assertThat(admitted).hasSize(1);
        assertThat(log).last().asString().contains("the earlier keys stay");
    }

    private ControlGate gate() {
        return new ControlGate(
                access,
                Partition.WHOLE,
                () -> nowNs,
                replies::add,
                (buffer, offset, length) -> admitted.add(new UnsafeBuffer(buffer, offset, length)));
    }

    private DirectBuffer sign(AccessKey key, ControlGate... gates) {
        ControlSignature signature = new ControlSignature(key);
        DirectBuffer request = signature.challengeRequest();
        Stream.of(gates).forEach(gate -> gate.onMessage(request, 0, request.capacity()));
        replies.forEach(reply -> signature.onReply(reply, 0, reply.capacity()));
        return signature.sign(MESSAGE, 0, MESSAGE.capacity());
    }
}
