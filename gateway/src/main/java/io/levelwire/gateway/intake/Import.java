package io.levelwire.gateway.intake;

import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.folder.Folder;
import io.levelwire.gateway.timeline.Timeline;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Recognises a file and adds it to a folder, if the folder still reads without error with it. */
public final class Import {
    private Import() {}

    /**
     * Returns the files that were written: none if the folder already had the content.
     *
     * @param report receives each problem and each remark, as a line
     */
    public static List<Path> run(Path file, Path folder, Consumer<String> report) {
        try (Staging staging = new Staging(folder, report)) {
            List<String> remarks = new ArrayList<>();
            if (Cotahist.recognises(file)) {
                remarks.add(Cotahist.stage(file, staging));
            } else if (B3Portfolio.recognises(file)) {
                remarks.add(B3Index.stage(B3Portfolio.read(file), staging));
            } else if (String.valueOf(file.getFileName())
                    .toLowerCase(Locale.ROOT)
                    .endsWith(".toml")) {
                OwnFile.stageDefinitions(file, staging);
            } else {
                remarks.addAll(OwnFile.stage(file, staging));
            }
            checkCloses(staging);
            List<Path> written = staging.commit();
            remarks.forEach(report);
            return written;
        } catch (IOException | UncheckedIOException e) {
            throw new EnvironmentException("cannot import into " + folder, "check the disk and the permissions", e);
        }
    }

    private static void checkCloses(Staging staging) {
        Folder folder = staging.folder();
        Problems problems = staging.problems(false);
        try (Timeline timeline = folder.timeline(false, problems)) {
            problems.stopOnErrors();
            timeline.checkCloses();
        }
        problems.stopOnErrors();
    }
}
