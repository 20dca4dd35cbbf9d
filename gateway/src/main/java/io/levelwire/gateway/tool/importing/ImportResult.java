package io.levelwire.gateway.tool.importing;

import java.nio.file.Path;
import java.util.List;

/**
 * What an import did.
 *
 * @param written empty if the folder had the content already
 * @param nextStep what the user should do next, or ""
 */
public record ImportResult(List<Path> written, String nextStep) {}
