import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.gateway.cli.Levelwire;
import io.levelwire.gateway.core.Skips;
import io.levelwire.gateway.feed.MarketPublisher;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.transport.Gauge;
import io.levelwire.gateway.transport.Link;
import io.levelwire.gateway.transport.Wiring;
import java.io.PrintWriter;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Scanner;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Runs on the jars of release b04d3fe, whose class names it uses. It reads one tab-separated request from each line of
 * standard input, and answers with a number.
 */
public final class ReleaseClient {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private Link link;
    private MarketPublisher publisher;

    public static void main(String[] unused) throws Exception {
        ReleaseClient client = new ReleaseClient();
        for (Scanner in = new Scanner(System.in); in.hasNextLine(); ) {
            System.out.println(client.answer(in.nextLine().split("\t")));
        }
        System.exit(0);
    }

    private long answer(String[] request) throws Exception {
        switch (request[0]) {
            case "command" -> {
                try (PrintWriter out = new PrintWriter(request[1]);
                        PrintWriter err = new PrintWriter(request[2])) {
                    return Levelwire.run(out, err, Arrays.copyOfRange(request, 3, request.length));
                }
            }
            case "connect" -> {
                link = Link.connect(new Wiring(Path.of(request[1]), "aeron:ipc", "aeron:ipc", "aeron:ipc"), PATIENCE);
                publisher = new MarketPublisher(link, PATIENCE);
                publisher.connect();
            }
            case "send" -> Arrays.stream(request)
                    .skip(1)
                    .map(ReleaseClient::message)
                    .forEach(message -> publisher.send(message, message.capacity()));
            case "flush" -> publisher.flush();
            case "inputs" -> {
                return link.read(Gauge.INPUTS).orElseThrow();
            }
            case "disconnect" -> link.close();
            case "skip" -> skip(Path.of(request[1]), Long.parseLong(request[2]), message(request[3]));
            default -> throw new IllegalArgumentException(request[0]);
        }
        return 0;
    }

    /**
     * No input is known to break the release's engine, and `ctl skip` takes no other. So this journals an input without
     * applying it, as a failure would leave it, and calls what `ctl skip` calls after its check.
     */
    private static void skip(Path journal, long input, UnsafeBuffer message) throws Exception {
        JournalWriter writer = JournalWriter.open(journal);
        writer.add(EntryKind.MARKET, message, 0, message.capacity());
        writer.commit();
        writer.abandon();
        Method record = Skips.class.getDeclaredMethod("record", Path.class, OperatorCommand.class);
        record.setAccessible(true);
        record.invoke(
                null,
                journal,
                new OperatorCommand(1, CommandKind.SKIP, "operator", "simulated", "", null, input, false, List.of()));
    }

    private static UnsafeBuffer message(String hex) {
        return new UnsafeBuffer(HexFormat.of().parseHex(hex));
    }
}
