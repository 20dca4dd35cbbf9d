package io.levelwire.engine.control;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The pieces that await their commit. Nothing else reads them, so those of a sender that has gone change nothing. */
public final class PieceStore {
    /** A further transfer drops the one that has been idle for longest. */
    private static final int MAX_TRANSFERS = 4;

    private static final long IDLE_NS = TimeUnit.MINUTES.toNanos(5);

    /** A file's feed can pass hours between two pieces. */
    private static final long IDLE_IN_FEED_TIME_NS = TimeUnit.DAYS.toNanos(30);

    private record Transfer(CommandPieces pieces, long expiryNs) {}

    private final EngineClock clock;
    private final EngineTimer expiry;

    /** By name, the longest idle first. */
    private final Map<String, Transfer> transfers = new LinkedHashMap<>();

    public PieceStore(EngineClock clock) {
        this.clock = clock;
        expiry = clock.timer(EngineTimer.Rank.AGEING, -21, 0, this::expire);
    }

    /** Returns what tells a command's transfer from others. */
    public static String nameOf(OperatorCommand command) {
        return nameOf(command.subject(), command.sender());
    }

    public static String nameOf(String transfer, String sender) {
        return transfer + " " + sender;
    }

    /** Keeps a piece, or throws {@link RefusalException} and drops its transfer. */
    public void add(OperatorCommand piece, boolean feedTime) {
        CommandPieces pieces = remove(piece);
        require(
                piece.number() == pieces.count(),
                "an earlier piece is missing, or has been dropped: send it all again");
        pieces.add(piece);
        if (pieces.bytes() > OperatorCommand.MAX_TOTAL_BYTES) {
            throw new RefusalException(
                    RefusalReason.LIMIT, "a load takes no more than " + OperatorCommand.MAX_TOTAL_BYTES + " bytes");
        }
        transfers.put(nameOf(piece), new Transfer(pieces, clock.nowNs() + (feedTime ? IDLE_IN_FEED_TIME_NS : IDLE_NS)));
        while (transfers.size() > MAX_TRANSFERS || bytes() > OperatorCommand.MAX_TOTAL_BYTES) {
            transfers.remove(transfers.keySet().iterator().next());
        }
        schedule();
    }

    /** Gives up a transfer as the command that its commit stands for, or throws {@link RefusalException}. */
    public OperatorCommand take(OperatorCommand commit) {
        return remove(commit).whole(commit);
    }

    private CommandPieces remove(OperatorCommand command) {
        Transfer transfer = transfers.remove(nameOf(command));
        schedule();
        return transfer == null ? new CommandPieces() : transfer.pieces();
    }

    private long bytes() {
        return transfers.values().stream()
                .mapToLong(transfer -> transfer.pieces().bytes())
                .sum();
    }

    private void expire() {
        transfers.values().removeIf(transfer -> transfer.expiryNs() <= clock.nowNs());
        schedule();
    }

    private void schedule() {
        clock.set(
                expiry,
                transfers.values().stream().mapToLong(Transfer::expiryNs).min().orElse(EngineClock.NEVER));
    }

    public void save(StateWriter out) {
        out.each(
                transfers.entrySet(),
                entry -> entry.getValue()
                        .pieces()
                        .save(out.text(entry.getKey()).integer(entry.getValue().expiryNs())));
    }

    public void restore(StateReader in) {
        in.each(() -> {
            String name = in.text();
            long expiryNs = in.integer();
            transfers.put(name, new Transfer(CommandPieces.restore(in), expiryNs));
        });
        schedule();
    }
}
