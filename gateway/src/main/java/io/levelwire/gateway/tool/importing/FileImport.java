package io.levelwire.gateway.tool.importing;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.FolderFiles;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.venue.protocol.CaptureReplay;
import io.levelwire.gateway.venue.protocol.VenueRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/** Recognises a file and adds it to a folder, if the folder still reads without error with it. */
public final class FileImport {
    private FileImport() {}

    /**
     * Imports some files. If one file is refused, none is added.
     *
     * @param report receives each problem and each remark, as a line
     */
    public static ImportResult run(ImportRequest request, Path folder, Consumer<String> report) {
        return commit(folder, report, staging -> {
            PriceImport prices = new PriceImport(staging);
            List<String> remarks = new ArrayList<>();
            if (request.basket() != null) {
                remarks.addAll(HoldingsImport.stage(request, request.basket(), staging));
            } else {
                for (Path file : request.files()) {
                    remarks.addAll(stage(file, request, staging, prices));
                }
            }
            return new StagedRemarks(
                    remarks,
                    prices.hasStaged() || request.basket() != null
                            ? NextStep.of(folder, staging.folder(), prices::exampleRow)
                            : "");
        });
    }

    /** The same for an exchange's capture. The watcher is that of {@link io.levelwire.gateway.tool.convert.CaptureConversion#run}. */
    public static ImportResult runCapture(
            List<Path> files,
            Function<Path, VenueRequest> request,
            Path folder,
            Consumer<String> report,
            Function<CaptureReplay, BooleanSupplier> watcher) {
        return commit(folder, report, staging -> {
            List<String> remarks = new ArrayList<>();
            for (Path file : files) {
                remarks.addAll(CaptureImport.stage(file, request.apply(file), staging, watcher));
            }
            return new StagedRemarks(remarks, "");
        });
    }

    private record StagedRemarks(List<String> lines, String nextStep) {}

    /** Adds files to a staged folder, and returns remarks for the user. */
    private interface StagingStep {
        StagedRemarks stage(StagedFolder staging) throws IOException;
    }

    private static List<String> stage(Path file, ImportRequest request, StagedFolder staging, PriceImport prices)
            throws IOException {
        if (request.symbol() != null) {
            return prices.stage(file, request.symbol())
                    .orElseThrow(() -> new BadInputException(
                            file, "it has no header with a date and a close", "name those columns Date and Close"));
        }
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
        Optional<String> kind = FolderFileImport.kindOf(file, staging.conventions());
        if (kind.equals(Optional.of("instruments"))
                && FolderFiles.kindOf(file).isEmpty()
                && FundHoldings.recognises(file, staging.conventions())) {
            staging.problems(true)
                    .warning(
                            file
                                    + ": it is read as a list of instruments; if it is a fund's holdings, remove its copy from the folder and import it with --basket");
        }
        if (kind.isPresent()) {
            return FolderFileImport.stage(file, kind.get(), staging);
        }
        return prices.stage(file, null)
                .orElseThrow(
                        () -> new BadInputException(
                                file,
                                "this is neither a price history, nor a B3 portfolio, nor COTAHIST, nor a file whose columns tell its kind",
                                "give --basket for a fund's holdings; else give it the columns of a folder's file, and a name such as closes-SUFFIX.csv"));
    }

    private static ImportResult commit(Path folder, Consumer<String> report, StagingStep step) {
        try (StagedFolder staging = new StagedFolder(folder, report)) {
            StagedRemarks remarks = step.stage(staging);
            IndexFolder staged = staging.folder();
            if (staging.affectsCloses()) {
                checkCloses(staged, staging.problemsOfAdded());
            }
            List<Path> written = staging.commit();
            remarks.lines().forEach(report);
            return new ImportResult(written, remarks.nextStep());
        } catch (IOException | UncheckedIOException e) {
            throw new EnvironmentException("cannot import into " + folder, "check the disk and the permissions", e);
        }
    }

    private static void checkCloses(IndexFolder folder, ProblemReport problems) {
        try (Timeline timeline = folder.timeline(false, problems)) {
            problems.stopOnErrors();
            timeline.checkCloses();
        }
        problems.stopOnErrors();
    }
}
