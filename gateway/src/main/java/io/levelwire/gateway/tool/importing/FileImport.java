package io.levelwire.gateway.tool.importing;

import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Recognises a file and adds it to a folder, if the folder still reads without error with it. */
public final class FileImport {
    private FileImport() {}

    /**
     * Returns the files that were written: none if the folder already had the content.
     *
     * @param report receives each problem and each remark, as a line
     */
    public static List<Path> run(Path file, Path folder, Consumer<String> report) {
        try (StagedFolder staging = new StagedFolder(folder, report)) {
            List<String> remarks = new ArrayList<>();
            if (CotahistImport.recognises(file)) {
                remarks.add(CotahistImport.stage(file, staging));
            } else if (B3Portfolio.recognises(file)) {
                remarks.add(B3PortfolioImport.stage(B3Portfolio.read(file), staging));
            } else if (file.toString().toLowerCase(Locale.ROOT).endsWith(".toml")) {
                FolderFileImport.stageDefinitions(file, staging);
            } else {
                remarks.addAll(FolderFileImport.stage(file, staging));
            }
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
