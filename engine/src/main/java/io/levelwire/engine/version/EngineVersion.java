package io.levelwire.engine.version;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import java.util.Arrays;

/**
 * The rules that an engine follows, and the version of the schema that it reads and writes. Journaled inputs set both.
 * Under an earlier release's version, an engine's outputs and snapshots are that release's, byte for byte.
 */
public record EngineVersion(int rules, int schema) {
    /** That of the first release, whose journals name none. */
    public static final EngineVersion FIRST = new EngineVersion(1, 0);

    /** That of this release. */
    public static final EngineVersion LATEST = new EngineVersion(
            Arrays.stream(RuleChange.values())
                    .mapToInt(change -> change.since)
                    .max()
                    .orElseThrow(),
            MessageHeaderDecoder.SCHEMA_VERSION);

    public boolean has(RuleChange change) {
        return rules >= change.since;
    }

    /** Tells whether neither its rules nor its schema are earlier than another's. */
    public boolean includes(EngineVersion other) {
        return rules >= other.rules && schema >= other.schema;
    }

    public SchemaLayout layout() {
        return SchemaLayout.of(schema);
    }

    @Override
    public String toString() {
        return "rules " + rules + " and schema " + schema;
    }
}
