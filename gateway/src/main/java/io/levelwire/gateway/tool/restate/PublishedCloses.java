package io.levelwire.gateway.tool.restate;

import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.output.OutputSink;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** What one of a restatement's two engines has published: its closes, as last corrected, and its refusals. */
final class PublishedCloses implements OutputSink {
    record Line(OfficialClose close, BigDecimal level) {}

    final NavigableMap<LocalDate, Map<Long, Line>> closes = new TreeMap<>();

    /** The refusals since its user last cleared this. */
    final List<String> refusals = new ArrayList<>();

    /** The latest date that any index has closed. It is {@link LocalDate#MAX} once an index has ended. */
    LocalDate closedThrough = LocalDate.MIN;

    /** The latest command that was refused, by its input. */
    long refusedCommand;

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();

    @Override
    public void onOutput(DirectBuffer buffer, int offset, int length) {
        switch (header.wrap(buffer, offset).templateId()) {
            case IndexCloseDecoder.TEMPLATE_ID ->
                onClose(new IndexCloseDecoder().wrapAndApplyHeader(buffer, offset, header));
            case RefusalDecoder.TEMPLATE_ID ->
                refusals.add(new RefusalDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .text());
            case AcknowledgementDecoder.TEMPLATE_ID -> {
                AcknowledgementDecoder answer = new AcknowledgementDecoder().wrapAndApplyHeader(buffer, offset, header);
                refusedCommand =
                        answer.accepted() == Bool.TRUE ? 0 : answer.stamp().input();
                if (answer.accepted() != Bool.TRUE) {
                    // A load in slices is refused by its acknowledgement alone.
                    refusals.add(answer.text());
                }
            }
            default -> {}
        }
    }

    @Nullable
    Line line(LocalDate date, long index) {
        return closes.getOrDefault(date, Map.of()).get(index);
    }

    private void onClose(IndexCloseDecoder close) {
        BigDecimal unrounded = Decimals.get(close.unrounded());
        if (close.status() == Status.ENDED) {
            closedThrough = LocalDate.MAX;
        } else if (unrounded != null) {
            LocalDate date = LocalDate.ofEpochDay(close.date());
            closedThrough = date.isAfter(closedThrough) ? date : closedThrough;
            OfficialClose official = new OfficialClose(
                    date,
                    unrounded,
                    Decimals.get(close.divisor()),
                    close.flags().getRaw());
            closes.computeIfAbsent(date, key -> new HashMap<>())
                    .put(close.index(), new Line(official, BigDecimal.valueOf(close.level(), close.decimals())));
        }
    }
}
