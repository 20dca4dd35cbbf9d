package io.levelwire.gateway.runtime;

import io.aeron.Image;
import io.levelwire.codecs.sbe.FeedReportEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.engine.machine.Engine;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Encodes what an engine has had from its feeds. It does not allocate. */
public final class FeedReportWriter {
    private static final int SOURCES = 255;
    private static final int MAX_PUBLICATIONS = 1024;

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[32 * 1024]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final FeedReportEncoder report = new FeedReportEncoder();
    private final int appliance;
    private final long startedMs;

    public FeedReportWriter(int appliance, long startedMs) {
        this.appliance = appliance;
        this.startedMs = startedMs;
    }

    public DirectBuffer buffer() {
        return buffer;
    }

    /** Returns the report's length. All that has been polled from the images must have been journaled and applied. */
    public int write(Engine engine, List<Image> images) {
        report.wrapAndApplyHeader(buffer, 0, header)
                .appliance(appliance)
                .startedMs(startedMs)
                .partitions((short) engine.partition().count())
                .refusals(engine.marketDataRefusalCount());
        int count = Math.min(images.size(), MAX_PUBLICATIONS);
        FeedReportEncoder.PublicationsEncoder publications = report.publicationsCount(count);
        for (int i = 0; i < count; i++) {
            Image image = images.get(i);
            publications
                    .next()
                    .sessionId(image.sessionId())
                    .joinPosition(image.joinPosition())
                    .position(image.position());
        }
        FeedReportEncoder.SourcesEncoder sources = report.sourcesCount(SOURCES);
        for (int source = 1; source <= SOURCES; source++) {
            if (engine.sourceSequence(source) > 0) {
                sources.next().source((short) source).sequence(engine.sourceSequence(source));
            }
        }
        sources.resetCountToIndex();
        return report.limit();
    }
}
