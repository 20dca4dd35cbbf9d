package io.levelwire.gateway.sequencer;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of the journal files that recovery no longer needs. A file's age counts from its last write.
 *
 * @param target the archive, if there is one
 * @param compress whether files are compressed on their way there
 * @param archiveAfterNs how old a file must be to go there
 * @param deleteAfterNs how old a file must be to be deleted for good, from the archive or else from the journal; null for never
 */
public record RetentionRule(
        @Nullable Path target,
        boolean compress,
        long archiveAfterNs,
        @Nullable Long deleteAfterNs) {
    /** Leaves every file where it is. */
    public static final RetentionRule NONE = new RetentionRule(null, true, 0, null);

    /** Archives all that can go, and deletes nothing for good. */
    public static RetentionRule archiveTo(Path target) {
        return new RetentionRule(target, true, 0, null);
    }

    /** Returns this rule with a subdirectory of its archive, for one of several journals that share a profile. */
    public RetentionRule within(String subdirectory) {
        return target == null
                ? this
                : new RetentionRule(target.resolve(subdirectory), compress, archiveAfterNs, deleteAfterNs);
    }
}
