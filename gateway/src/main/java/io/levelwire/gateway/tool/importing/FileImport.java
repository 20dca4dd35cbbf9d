package io.levelwire.gateway.tool.importing;

import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.venue.protocol.CaptureReplay;
import io.levelwire.gateway.venue.protocol.VenueRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/** Recognises a file and adds it to a folder, if the folder still reads without error with it. */
public final class FileImport {
    private FileImport() {}

    /**
     * Returns the files that were written: none if the folder already had the content.
     *
     * @param report receives each problem and each remark, as a line
     */
    public static List<Path> run(Path file, Path folder, Consumer<String> report) {
        return commit(folder, report, staging -> stage(file, staging));
    }

    /** The same for an exchange's capture. The watcher is that of {@link io.levelwire.gateway.tool.convert.CaptureConversion#run}. */
    public static List<Path> runCapture(
            Path file,
            VenueRequest request,
            Path folder,
            Consumer<String> report,
            Function<CaptureReplay, BooleanSupplier> watcher) {
        return commit(folder, report, staging -> CaptureImport.stage(file, request, staging, watcher));
    }

    /** Adds files to a staged folder, and returns remarks for the user. */
    private interface StagingStep {
        List<String> stage(StagedFolder staging) throws IOException;
    }

    private static List<String> stage(Path file, StagedFolder staging) throws IOException {
        if (CotahistImport.recognises(file)) {
            return List.of(CotahistImport.stage(file, staging));
        }
        if (B3Portfolio.recognises(file)) {
            return List.of(B3PortfolioImport.stage(B3Portfolio.read(file), staging));
        }
        if (file.toString().toLowerCase(Locale.ROOT).endsWith(".toml")) {
            FolderFileImport.stageDefinitions(file, staging);
            return List.of();
        }
        return FolderFileImport.stage(file, staging);
    }

    private static List<Path> commit(Path folder, Consumer<String> report, StagingStep step) {
        try (StagedFolder staging = new StagedFolder(folder, report)) {
            List<String> remarks = step.stage(staging);
            checkCloses(staging);
            List<Path> written = staging.commit();
            remarks.forEach(report);
            return written;
        } catch (IOException | UncheckedIOException e) {
            throw new EnvironmentException("cannot import into " + folder, "check the disk and the permissions", e);
        }
    }

    private static void checkCloses(StagedFolder staging) {
        IndexFolder folder = staging.folder();
        ProblemReport problems = staging.problems(false);
        try (Timeline timeline = folder.timeline(false, problems)) {
            problems.stopOnErrors();
            timeline.checkCloses();
        }
        problems.stopOnErrors();
    }
}
