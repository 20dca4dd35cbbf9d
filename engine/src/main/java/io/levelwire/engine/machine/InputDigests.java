package io.levelwire.engine.machine;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.CompositionDecoder;
import io.levelwire.codecs.sbe.ListingDecoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.EngineVersion;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The inputs of a {@code COMPARE} command, and the engine's answer: a 1 for each digest that matches what is on file, and
 * else a 0.
 *
 * <p>Each input names something and gives the first 64 bits of a SHA-256 of it. The engine works out its own when asked,
 * so it keeps no digests that a cancellation or a correction could outdate.
 */
public final class InputDigests {
    /** The most digests in one command, so that the answer fits one message. */
    public static final int MAX_DIGESTS = 1000;

    /** The most closing prices that one command may have looked up. */
    public static final int MAX_PRICES = 16_384;

    private static final int INDEX = 0;
    private static final int COMPOSITION = 1;
    private static final int LISTING = 2;
    private static final int ACTIONS = 3;
    private static final int CLOSES = 4;
    private static final int EX_DATE = 5;

    private final MessageDigest sha;
    private final ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();

    public InputDigests() {
        try {
            sha = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-256", e);
        }
    }

    /** Decodes an input of a load if it is of a type that has digests. */
    public static @Nullable Input decode(byte[] input) {
        InputMessage message = new InputMessage(new UnsafeBuffer(input), 0, input.length);
        try {
            return switch (message.templateId()) {
                case CompositionDecoder.TEMPLATE_ID -> Composition.decode(message);
                case ListingDecoder.TEMPLATE_ID -> Listing.decode(message);
                case ActionDecoder.TEMPLATE_ID -> CorporateAction.decode(message);
                case ClosesDecoder.TEMPLATE_ID -> ClosingPrices.decode(message);
                default -> IndexTypes.decode(message, EngineVersion.LATEST);
            };
        } catch (RefusalException ofAnotherType) {
            return null;
        }
    }

    /** Asks about a definition, with a second digest in case its index has ended. */
    public byte[] of(IndexDefinition definition) {
        return named(INDEX, definition.terms().id())
                .integer(digest(List.of(definition)))
                .integer(digestWithoutChanges(definition))
                .toBytes();
    }

    /** Asks about a composition. */
    public byte[] of(Composition composition) {
        return named(COMPOSITION, composition.basket())
                .date(composition.date())
                .integer(digest(List.of(composition)))
                .toBytes();
    }

    /** Asks about a listing. */
    public byte[] of(Listing listing) {
        return named(LISTING, listing.symbol())
                .integer(digest(List.of(listing)))
                .toBytes();
    }

    /** Asks about all the actions of one symbol and ex-date, which a load checks against each other. */
    public byte[] ofActions(List<CorporateAction> actions) {
        return named(ACTIONS, actions.get(0).symbol())
                .date(actions.get(0).exDate())
                .integer(digest(actions))
                .toBytes();
    }

    /** Asks whether these are all the actions of their ex-date, in the order delivered. */
    public byte[] ofExDate(List<CorporateAction> actions) {
        return named(EX_DATE, "")
                .date(actions.get(0).exDate())
                .integer(digest(actions))
                .toBytes();
    }

    /** Asks about messages of closes that have the same symbols in the same order. Each gets its own answer. */
    public byte[] ofCloses(List<ClosingPrices> days) {
        StateWriter out = named(CLOSES, "");
        out.each(days.get(0).entries(), entry -> out.text(entry.symbol()));
        out.each(
                days,
                day -> out.date(day.date())
                        .integer(digestOfPrices(day.entries().stream()
                                .map(ClosingPrices.Entry::price)
                                .toList())));
        return out.toBytes();
    }

    /** Answers a command's inputs, or throws {@link RefusalException}. */
    String compare(
            List<byte[]> questions, InstrumentRegistry instruments, IndexRegistry indices, BasketSchedule baskets) {
        StringBuilder answer = new StringBuilder();
        int prices = 0;
        try {
            for (byte[] question : questions) {
                StateReader in = new StateReader(question);
                int type = in.small();
                String name = in.text();
                if (type == CLOSES) {
                    List<@Nullable Instrument> listed = new ArrayList<>();
                    in.each(() -> listed.add(instruments.find(in.text())));
                    for (int left = in.small(); left > 0; left--) {
                        prices += listed.size();
                        require(prices <= MAX_PRICES, "the command asks about too many prices");
                        append(answer, hasCloses(listed, in.date(), in.integer()));
                    }
                } else if (type == INDEX) {
                    append(answer, hasDefinition(indices.get(Symbols.key(name)), in.integer(), in.integer()));
                } else {
                    List<? extends Input> filed =
                            switch (type) {
                                case COMPOSITION ->
                                    baskets.compositionOn(name, in.date()).stream()
                                            .toList();
                                case LISTING ->
                                    Stream.ofNullable(instruments.find(name))
                                            .map(Instrument::listing)
                                            .toList();
                                case ACTIONS -> baskets.actionsOf(name, in.date());
                                case EX_DATE -> baskets.actionsOn(in.date());
                                default -> List.of();
                            };
                    append(answer, !filed.isEmpty() && digest(filed) == in.integer());
                }
            }
        } catch (IndexOutOfBoundsException | ArithmeticException | DateTimeException | IllegalArgumentException e) {
            throw new RefusalException(RefusalReason.MALFORMED, "a digest cannot be read");
        }
        return answer.toString();
    }

    private static void append(StringBuilder answer, boolean onFile) {
        require(answer.length() < MAX_DIGESTS, "the command has too many digests");
        answer.append(onFile ? '1' : '0');
    }

    /** An index that has ended takes no more changes of its terms, which a folder may go on giving it. */
    private boolean hasDefinition(@Nullable Index index, long digest, long digestWithoutChanges) {
        return index != null
                && (index.dueDay() == null
                        ? digestWithoutChanges(index.definition()) == digestWithoutChanges
                        : digest(List.of(index.definition())) == digest);
    }

    /** Closes that are all older than those that are kept would be passed over, whatever their prices. */
    private boolean hasCloses(List<@Nullable Instrument> listed, LocalDate date, long digest) {
        List<BigDecimal> prices = new ArrayList<>();
        for (Instrument instrument : listed) {
            ClosingPrice close = instrument == null ? null : instrument.closeOn(date);
            if (close != null) {
                prices.add(close.price());
            } else if (instrument == null || instrument.isNewClose(new ClosingPrice(date, BigDecimal.ONE))) {
                return false;
            }
        }
        return prices.isEmpty() || digestOfPrices(prices) == digest;
    }

    private static StateWriter named(int type, String name) {
        return new StateWriter().integer(type).text(name);
    }

    private long digest(List<? extends Input> inputs) {
        for (Input input : inputs) {
            int length = input.encode(buffer);
            sha.update(buffer.byteArray(), 0, length);
            buffer.setMemory(0, length, (byte) 0);
        }
        return ByteBuffer.wrap(sha.digest()).getLong();
    }

    /** The message of every type of definition ends in the length of its terms, and the terms. */
    private long digestWithoutChanges(IndexDefinition definition) {
        int length = definition.encode(buffer);
        sha.update(
                buffer.byteArray(), 0, length - Short.BYTES - definition.terms().toBytes().length);
        buffer.setMemory(0, length, (byte) 0);
        return ByteBuffer.wrap(
                        sha.digest(definition.terms().withChanges(List.of()).toBytes()))
                .getLong();
    }

    private long digestOfPrices(List<BigDecimal> prices) {
        StateWriter out = new StateWriter();
        prices.forEach(price -> out.decimal(price.stripTrailingZeros()));
        return ByteBuffer.wrap(sha.digest(out.toBytes())).getLong();
    }
}
