package io.levelwire.engine.input;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.UpgradeDecoder;
import io.levelwire.codecs.sbe.UpgradeEncoder;
import io.levelwire.engine.version.EngineVersion;
import org.agrona.MutableDirectBuffer;

/** Moves a running engine on to a later version. Its journal replays under the earlier one up to here. */
public record Upgrade(EngineVersion version) implements Input {
    public Upgrade {
        requireKnown(version);
    }

    public static Upgrade decode(InputMessage message) {
        return message.read(
                new UpgradeDecoder(), in -> new Upgrade(new EngineVersion(in.rulesVersion(), in.schemaVersion())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        return new UpgradeEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .rulesVersion(version.rules())
                .schemaVersion(version.schema())
                .limit();
    }

    static void requireKnown(EngineVersion version) {
        require(EngineVersion.LATEST.includes(version), version + " need a later release of Levelwire");
    }
}
