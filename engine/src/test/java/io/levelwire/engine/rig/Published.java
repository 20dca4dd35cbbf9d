package io.levelwire.engine.rig;

import io.levelwire.codecs.sbe.ConstituentsDecoder;
import io.levelwire.codecs.sbe.DivisorChangeDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.RollWeightsDecoder;
import io.levelwire.codecs.sbe.Side;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.output.PublishedLevel;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Collects an engine's outputs, and decodes them on demand. */
public final class Published implements OutputSink {
    /** An intraday level. */
    public record Level(long timeNs, Trigger trigger, BigDecimal level, Status status, int flags) {
        /** Returns a form such as {@code 10:00 POINT 1000.00 INDICATIVE carried}, in UTC. */
        public String brief() {
            LocalTime time = LocalTime.ofInstant(Instant.EPOCH.plusNanos(timeNs), ZoneOffset.UTC);
            return (time + " " + trigger + " " + level + " " + status + " " + Flags.describe(flags)).strip();
        }
    }

    /** A close of any status. Its numbers are null where the wire's are. */
    public record Closing(
            LocalDate date, BigDecimal level, Status status, int flags, BigDecimal unrounded, BigDecimal divisor) {
        /** Returns a form such as {@code 2024-01-03 1000.00 CLOSE carried}. */
        public String brief() {
            return (date + " " + level + " " + status + " " + Flags.describe(flags)).strip();
        }
    }

    /** One constituent of a published basket. */
    public record Constituent(String symbol, BigDecimal indexShares, BigDecimal price, BigDecimal fx) {}

    /** An equity index's closing or opening basket. */
    public record Basket(BigDecimal divisor, List<Constituent> constituents) {}

    /** A change of divisor, with the change of value from each of its causes. */
    public record DivisorChange(
            BigDecimal divisorBefore,
            BigDecimal divisorAfter,
            BigDecimal valueBefore,
            BigDecimal valueAfter,
            List<BigDecimal> causes) {}

    /** The contracts that a futures index holds during a day. */
    public record Weights(LocalDate date, Map<String, BigDecimal> bySymbol) {}

    /** A refusal of the input numbered {@code subject}. */
    public record Refusal(RefusalReason reason, long subject, String symbol, String text) {}

    private final List<byte[]> messages = new ArrayList<>();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();

    @Override
    public void onOutput(DirectBuffer buffer, int offset, int length) {
        messages.add(Wire.bytes(buffer, offset, length));
    }

    /** Returns every output so far. */
    public List<byte[]> messages() {
        return List.copyOf(messages);
    }

    public List<Level> levels(String id) {
        List<Level> levels = new ArrayList<>();
        for (DirectBuffer message : of(LevelsDecoder.TEMPLATE_ID)) {
            LevelsDecoder in = new LevelsDecoder().wrapAndApplyHeader(message, 0, header);
            for (LevelsDecoder.EntriesDecoder entry : in.entries()) {
                if (entry.index() == Symbols.key(id)) {
                    levels.add(new Level(
                            in.stamp().time(),
                            in.trigger(),
                            level(entry.level(), entry.decimals()),
                            entry.status(),
                            entry.flags().getRaw()));
                }
            }
        }
        return levels;
    }

    /** Returns an index's intraday levels in their {@linkplain Level#brief brief} form. */
    public List<String> briefLevels(String id) {
        return levels(id).stream().map(Level::brief).toList();
    }

    /** Returns an index's closes of every status. */
    public List<Closing> closings(String id) {
        return of(IndexCloseDecoder.TEMPLATE_ID).stream()
                .map(message -> new IndexCloseDecoder().wrapAndApplyHeader(message, 0, header))
                .filter(in -> in.index() == Symbols.key(id))
                .map(in -> new Closing(
                        LocalDate.ofEpochDay(in.date()),
                        level(in.level(), in.decimals()),
                        in.status(),
                        in.flags().getRaw(),
                        Decimals.get(in.unrounded()),
                        Decimals.get(in.divisor())))
                .toList();
    }

    /** Returns an index's official closes. */
    public List<Closing> closes(String id) {
        return closings(id).stream()
                .filter(close -> close.status() == Status.CLOSE)
                .toList();
    }

    /** Returns an index's baskets by date, each joined from its messages. */
    public Map<LocalDate, Basket> baskets(String id, Side side) {
        Map<LocalDate, Basket> baskets = new LinkedHashMap<>();
        for (DirectBuffer message : of(ConstituentsDecoder.TEMPLATE_ID)) {
            ConstituentsDecoder in = new ConstituentsDecoder().wrapAndApplyHeader(message, 0, header);
            if (in.index() == Symbols.key(id) && in.side() == side) {
                Basket basket = baskets.computeIfAbsent(
                        LocalDate.ofEpochDay(in.date()),
                        date -> new Basket(Decimals.get(in.divisor()), new ArrayList<>()));
                for (ConstituentsDecoder.MembersDecoder constituent : in.members()) {
                    basket.constituents()
                            .add(new Constituent(
                                    constituent.symbol(),
                                    Decimals.get(constituent.indexShares()),
                                    Decimals.get(constituent.price()),
                                    Decimals.get(constituent.fx())));
                }
            }
        }
        return baskets;
    }

    /** Returns an index's changes of divisor by the first day in force, each joined from its messages. */
    public Map<LocalDate, DivisorChange> divisorChanges(String id) {
        Map<LocalDate, DivisorChange> changes = new LinkedHashMap<>();
        for (DirectBuffer message : of(DivisorChangeDecoder.TEMPLATE_ID)) {
            DivisorChangeDecoder in = new DivisorChangeDecoder().wrapAndApplyHeader(message, 0, header);
            if (in.index() == Symbols.key(id)) {
                DivisorChange change = changes.computeIfAbsent(
                        LocalDate.ofEpochDay(in.date()),
                        date -> new DivisorChange(
                                Decimals.get(in.divisorBefore()),
                                Decimals.get(in.divisorAfter()),
                                Decimals.get(in.valueBefore()),
                                Decimals.get(in.valueAfter()),
                                new ArrayList<>()));
                in.causes().forEach(cause -> change.causes().add(Decimals.get(cause.valueChange())));
            }
        }
        return changes;
    }

    public List<Weights> weights(String id) {
        List<Weights> days = new ArrayList<>();
        for (DirectBuffer message : of(RollWeightsDecoder.TEMPLATE_ID)) {
            RollWeightsDecoder in = new RollWeightsDecoder().wrapAndApplyHeader(message, 0, header);
            if (in.index() == Symbols.key(id)) {
                Map<String, BigDecimal> bySymbol = new LinkedHashMap<>();
                in.contracts().forEach(entry -> bySymbol.put(entry.symbol(), Decimals.get(entry.weight())));
                days.add(new Weights(LocalDate.ofEpochDay(in.date()), bySymbol));
            }
        }
        return days;
    }

    public List<Refusal> refusals() {
        return of(RefusalDecoder.TEMPLATE_ID).stream()
                .map(message -> new RefusalDecoder().wrapAndApplyHeader(message, 0, header))
                .map(in -> new Refusal(in.reason(), in.subject(), in.symbol(), in.text()))
                .toList();
    }

    List<DirectBuffer> of(int templateId) {
        return messages.stream()
                .<DirectBuffer>map(UnsafeBuffer::new)
                .filter(message -> header.wrap(message, 0).templateId() == templateId)
                .toList();
    }

    private static BigDecimal level(long scaled, int decimals) {
        return scaled == PublishedLevel.NONE ? null : BigDecimal.valueOf(scaled, decimals);
    }
}
