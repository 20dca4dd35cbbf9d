package io.levelwire.codecs.client;

import io.levelwire.codecs.sbe.FeedReportDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;

/** The latest {@code FeedReport} of each appliance that takes a feed's publication. */
final class ApplianceReports {
    private static final class Report {
        final int appliance;
        final long firstRefusals;
        final long[] sequences = new long[256];
        long startedMs;
        long joinPosition;
        long position;
        long refusals;
        long heardNs;
        /** Whether it is about the present publication. */
        boolean isCurrent;

        Report(int appliance, long firstRefusals) {
            this.appliance = appliance;
            this.firstRefusals = firstRefusals;
        }
    }

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final FeedReportDecoder decoder = new FeedReportDecoder();
    private final List<Report> reports = new ArrayList<>();
    private int partitions = 1;
    private boolean hasJoined;
    private boolean hasDropped;
    private long heardNs = System.nanoTime() - TimeUnit.DAYS.toNanos(1);

    /** Takes a report. One that does not name the feed's session is too old, or another feed's. */
    void onReport(DirectBuffer buffer, int offset, int sessionId) {
        if (header.wrap(buffer, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID
                || header.templateId() != FeedReportDecoder.TEMPLATE_ID) {
            return;
        }
        Report report = null;
        FeedReportDecoder.PublicationsDecoder publication =
                decoder.wrapAndApplyHeader(buffer, offset, header).publications();
        while (publication.hasNext()) {
            if (publication.next().sessionId() == sessionId) {
                report = reportOf(decoder.appliance());
                hasJoined |= !report.isCurrent
                        || report.startedMs != decoder.startedMs()
                        || report.joinPosition != publication.joinPosition();
                report.joinPosition = publication.joinPosition();
                report.position = publication.position();
            }
        }
        if (report != null) {
            heardNs = System.nanoTime();
            partitions = decoder.partitions();
            report.isCurrent = true;
            report.heardNs = heardNs;
            report.startedMs = decoder.startedMs();
            report.refusals = decoder.refusals();
            Arrays.fill(report.sequences, 0);
            for (FeedReportDecoder.SourcesDecoder source = decoder.sources(); source.hasNext(); ) {
                report.sequences[source.next().source()] = source.sequence();
            }
        }
    }

    /** Tells, once, that an appliance has begun to take the publication, and so lacks what was offered before. */
    boolean takeJoin() {
        boolean joined = hasJoined;
        hasJoined = false;
        return joined;
    }

    void onPublicationLost() {
        reports.forEach(report -> report.isCurrent = false);
    }

    /** Tells whether there is an appliance, and each that there has been takes the present publication. */
    boolean areCurrent() {
        boolean current = !reports.isEmpty();
        for (int i = 0; i < reports.size(); i++) {
            current &= reports.get(i).isCurrent;
        }
        return current;
    }

    /** Stops waiting for the appliances that have been silent since a time, if another has not. Tells whether it did. */
    boolean dropSilent(long sinceNs) {
        boolean dropped = heardNs - sinceNs > 0 && reports.removeIf(report -> report.heardNs - sinceNs <= 0);
        hasDropped |= dropped;
        return dropped;
    }

    boolean hasEveryPartition() {
        return !hasDropped && reports.size() >= partitions;
    }

    long heardNs() {
        return heardNs;
    }

    /** Returns the latest start among them. */
    long startedMs() {
        long latest = 0;
        for (int i = 0; i < reports.size(); i++) {
            latest = Math.max(latest, reports.get(i).startedMs);
        }
        return latest;
    }

    /** Returns the position up to which all have journaled the publication. */
    long position() {
        long least = Long.MAX_VALUE;
        for (int i = 0; i < reports.size(); i++) {
            least = Math.min(least, reports.get(i).position);
        }
        return least;
    }

    /** Returns the number up to which all have journaled a source. */
    long sequence(int source) {
        long least = Long.MAX_VALUE;
        for (int i = 0; i < reports.size(); i++) {
            least = Math.min(least, reports.get(i).sequences[source]);
        }
        return least;
    }

    long refusals() {
        return reports.stream()
                .mapToLong(report -> Math.max(0, report.refusals - report.firstRefusals))
                .sum();
    }

    private Report reportOf(int appliance) {
        for (int i = 0; i < reports.size(); i++) {
            if (reports.get(i).appliance == appliance) {
                return reports.get(i);
            }
        }
        reports.add(new Report(appliance, decoder.refusals()));
        return reports.get(reports.size() - 1);
    }
}
