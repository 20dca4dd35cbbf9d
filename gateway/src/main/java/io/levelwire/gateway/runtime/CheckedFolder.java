package io.levelwire.gateway.runtime;

import io.levelwire.gateway.file.folder.IndexFolder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The folder that {@link Startup#check} has read, if any, on its way to the load. It is handed over once, so that it is
 * garbage by the collection that follows the load.
 */
public final class CheckedFolder {
    private @Nullable IndexFolder folder;

    CheckedFolder(@Nullable IndexFolder folder) {
        this.folder = folder;
    }

    Optional<IndexFolder> take() {
        Optional<IndexFolder> taken = Optional.ofNullable(folder);
        folder = null;
        return taken;
    }
}
