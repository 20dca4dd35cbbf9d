package io.levelwire.gateway.venue.capture;

import io.levelwire.gateway.venue.itch.ItchMessages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;

/** Writes {@code examples/capture/itch.pcap}: a simulated day of three stocks on lines A and B, each of which loses some packets. */
public final class ExampleCapture {
    private static final LocalDate DATE = LocalDate.of(2025, 6, 3);
    private static final List<String> SYMBOLS = List.of("ALDER", "BIRCH", "CEDAR");
    private static final int CENT = 100;

    private final PcapWriter capture = new PcapWriter();
    private final Random random = new Random(3);
    private final int[] bids = {5000 * CENT, 2000 * CENT, 2000 * CENT};
    private long sequence = 1;

    private ExampleCapture() {}

    /** Writes the capture to the file that is named. */
    public static void main(String[] arguments) throws IOException {
        Files.write(Path.of(arguments[0]), bytes());
    }

    public static byte[] bytes() {
        ExampleCapture day = new ExampleCapture();
        for (int stock = 0; stock < SYMBOLS.size(); stock++) {
            LocalTime time = LocalTime.of(7, 0, stock);
            day.send(
                    time,
                    messages(stock, time).directory(),
                    messages(stock, time).tradingAction('T'));
        }
        for (int round = 0; round < 39; round++) {
            for (int stock = 0; stock < SYMBOLS.size(); stock++) {
                day.quoteAndTrade(round, stock);
            }
        }
        for (int stock = 0; stock < SYMBOLS.size(); stock++) {
            LocalTime time = LocalTime.of(16, 0, 0, (stock + 1) * 1_000_000);
            day.send(time, messages(stock, time).cross('C', 25_000, day.bids[stock] + CENT));
        }
        return day.capture.toBytes();
    }

    /** Moves a stock's bid and offer, without crossing them, and trades against one of them. */
    private void quoteAndTrade(int round, int stock) {
        LocalTime time = LocalTime.of(9, 30, stock).plusMinutes(10L * round).plusNanos(random.nextInt(900_000_000));
        ItchMessages itch = messages(stock, time);
        int move = (random.nextInt(12) - 5) * CENT;
        bids[stock] += move;
        long buy = 10L * (round + 1) + 2L * stock;
        long sell = buy + 1;
        int ask = bids[stock] + 2 * CENT;
        byte[] newBid =
                round == 0 ? itch.add(buy, 'B', 500, bids[stock]) : itch.replace(buy - 10, buy, 500, bids[stock]);
        byte[] newAsk = round == 0 ? itch.add(sell, 'S', 500, ask) : itch.replace(sell - 10, sell, 500, ask);
        byte[] trade = itch.execute(random.nextBoolean() ? buy : sell, 100 * (1 + random.nextInt(4)));
        send(time, move > 0 ? newAsk : newBid, move > 0 ? newBid : newAsk, trade);
    }

    private void send(LocalTime time, byte[]... messages) {
        byte[] packet = ItchMessages.packet("SIMULATED1", sequence, messages);
        sequence += messages.length;
        Instant sent = DATE.atTime(time).atZone(ZoneId.of("America/New_York")).toInstant();
        int losingLine = random.nextInt(30);
        for (int line = 0; line < 2; line++) {
            if (line != losingLine) {
                capture.udp(
                        ChronoUnit.NANOS.between(Instant.EPOCH, sent) + 20_000 + 5_000L * line,
                        PcapWriter.GROUP + line,
                        26_400,
                        packet);
            }
        }
    }

    private static ItchMessages messages(int stock, LocalTime time) {
        return new ItchMessages(stock + 1, SYMBOLS.get(stock)).at(time);
    }
}
