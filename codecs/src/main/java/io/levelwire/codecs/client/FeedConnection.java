package io.levelwire.codecs.client;

import io.aeron.Aeron;
import io.aeron.CncFileDescriptor;
import io.aeron.CommonContext;
import io.aeron.ExclusivePublication;
import io.aeron.FragmentAssembler;
import io.aeron.Publication;
import io.aeron.ReservedValueSupplier;
import io.aeron.Subscription;
import io.aeron.exceptions.AeronException;
import io.aeron.exceptions.RegistrationException;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.codecs.wire.FeedFence;
import io.levelwire.codecs.wire.Streams;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.ErrorHandler;
import org.agrona.concurrent.AgentTerminationException;
import org.jspecify.annotations.Nullable;

/**
 * A feed's two streams on whichever media driver is running in a directory. Aeron's conductor runs on the caller's
 * thread, so no log is ever unmapped under an offer.
 */
final class FeedConnection implements AutoCloseable {
    /** Takes a report, given the session of the feed's publication. */
    interface ReportHandler {
        void onReport(DirectBuffer buffer, int offset, int sessionId);
    }

    private static final long DRIVER_TIMEOUT_MS = 10_000;
    private static final long DRIVER_CHECK_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int REPORTS_PER_POLL = 64;

    private final Path directory;
    private final String marketChannel;
    private final String reportChannel;
    private final FragmentHandler onReport;
    private long fence;
    private final ReservedValueSupplier reservedValue = (term, offset, length) -> fence;
    private @Nullable Aeron aeron;
    private @Nullable ExclusivePublication market;
    private @Nullable Subscription reports;
    private long marketId;
    private long reportsId;
    private boolean failed;
    private @Nullable Object driverFile;
    private long driverCheckDueNs = System.nanoTime();

    FeedConnection(Path directory, String marketChannel, String reportChannel, ReportHandler handler) {
        this.directory = directory;
        this.marketChannel = marketChannel;
        this.reportChannel = reportChannel;
        onReport = new FragmentAssembler((buffer, offset, length, frame) -> {
            if (market != null) {
                handler.onReport(buffer, offset, market.sessionId());
            }
        });
    }

    /**
     * Takes the reports that have come, and follows the driver. Returns false if the publication has gone.
     *
     * @param isQuiet whether reports are overdue, which is the only time to look for another driver
     */
    boolean poll(long nowNs, boolean isQuiet) {
        if (isQuiet && nowNs - driverCheckDueNs >= 0) {
            driverCheckDueNs = nowNs + DRIVER_CHECK_NS;
            if (aeron == null) {
                open();
            } else {
                // A killed driver looks like a paused one until its successor replaces the file.
                failed |= !Objects.equals(driverFile, driverFile());
            }
        }
        if (aeron != null && !failed) {
            pollDriver(aeron);
        }
        if (failed) {
            close();
            return false;
        }
        return true;
    }

    /** Returns the publication's position after a message, or a negative number if it has not taken it. */
    long offer(DirectBuffer buffer, int offset, int length, long startedMs) {
        fence = FeedFence.of(startedMs);
        return market == null ? Publication.NOT_CONNECTED : market.offer(buffer, offset, length, reservedValue);
    }

    /** Says why nothing is being journaled, as far as it can tell. */
    String describeSilence() {
        return market == null
                ? "no media driver is running in " + directory
                : "no appliance is taking market data on " + marketChannel + " and reporting on " + reportChannel;
    }

    @Override
    public void close() {
        CloseHelper.quietClose(aeron);
        aeron = null;
        market = null;
        reports = null;
        failed = false;
    }

    private void open() {
        driverFile = driverFile();
        try {
            if (driverFile != null && CommonContext.isDriverActive(directory.toFile(), DRIVER_TIMEOUT_MS, line -> {})) {
                ErrorHandler onError = error -> failed = true;
                aeron = Aeron.connect(new Aeron.Context()
                        .aeronDirectoryName(directory.toString())
                        .driverTimeoutMs(DRIVER_TIMEOUT_MS)
                        .useConductorAgentInvoker(true)
                        .errorHandler(onError));
                marketId = aeron.asyncAddExclusivePublication(marketChannel, Streams.MARKET_DATA);
                reportsId = aeron.asyncAddSubscription(reportChannel, Streams.FEED_REPORTS);
            }
        } catch (AeronException | IndexOutOfBoundsException | IllegalArgumentException e) {
            // A driver that is starting has written only part of its file.
            failed = true;
        } catch (Exception e) {
            // Aeron throws what it gets from mapping the file, undeclared. It may just have been removed.
            if (!(e instanceof NoSuchFileException || e instanceof FileNotFoundException)
                    || Objects.equals(driverFile, driverFile())) {
                throw new IllegalStateException("cannot connect to the media driver in " + directory + ": " + e, e);
            }
            failed = true;
        }
    }

    private void pollDriver(Aeron client) {
        try {
            client.conductorAgentInvoker().invoke();
            failed |= client.isClosed();
            if (!failed) {
                market = market == null ? client.getExclusivePublication(marketId) : market;
                reports = reports == null ? client.getSubscription(reportsId) : reports;
            }
        } catch (RegistrationException e) {
            throw new IllegalStateException(
                    "cannot open " + marketChannel + " and " + reportChannel + ": "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        } catch (AeronException | AgentTerminationException e) {
            failed = true;
        }
        for (int taken = 1; taken > 0 && !failed && reports != null; ) {
            taken = reports.poll(onReport, REPORTS_PER_POLL);
        }
    }

    /** Returns what tells one driver's file from the next one's, or null if there is none. */
    private @Nullable Object driverFile() {
        try {
            BasicFileAttributes file =
                    Files.readAttributes(directory.resolve(CncFileDescriptor.CNC_FILE), BasicFileAttributes.class);
            return Objects.requireNonNullElse(file.fileKey(), file.creationTime());
        } catch (IOException e) {
            return null;
        }
    }
}
