package io.levelwire.gateway.tool.importing;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.file.folder.NewFile;
import io.levelwire.gateway.tool.convert.CaptureConversion;
import io.levelwire.gateway.venue.protocol.CaptureReplay;
import io.levelwire.gateway.venue.protocol.VenueRequest;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Imports an exchange's capture, as a file of ticks and one of closes. */
final class CaptureImport {
    private CaptureImport() {}

    /** Stages what the capture has of each, and returns a summary. */
    static List<String> stage(
            Path file, VenueRequest request, StagedFolder staging, Function<CaptureReplay, BooleanSupplier> watcher)
            throws IOException {
        Path ticks = staging.scratch();
        Path closes = staging.scratch();
        CaptureConversion conversion;
        List<String> summary;
        try (Writer ticksOut = Files.newBufferedWriter(ticks);
                Writer closesOut = Files.newBufferedWriter(closes)) {
            conversion = new CaptureConversion(ticksOut, closesOut, staging.problems(true));
            summary = conversion.run(List.of(file), request, watcher);
        }
        if (summary.isEmpty()) {
            throw new IOException("the conversion was stopped");
        }
        if (conversion.tickCount() + conversion.closeCount() == 0) {
            throw new BadInputException(
                    file,
                    "it has no trade, quote or close",
                    "if it holds definitions, give it as --definitions with another capture");
        }
        String stem = NewFile.nameOf(String.valueOf(file.getFileName())
                .replaceFirst("(?i)(\\.(pcapng|pcap|cap|dbn|itch))?(\\.(gz|zst))?$", ""));
        if (conversion.tickCount() > 0) {
            staging.add("ticks-" + stem, ".csv", ticks, Path.of(file + " (as ticks)"));
        }
        if (conversion.closeCount() > 0) {
            staging.add("closes-" + stem, ".csv", closes, Path.of(file + " (as closes)"));
        }
        return summary;
    }
}
