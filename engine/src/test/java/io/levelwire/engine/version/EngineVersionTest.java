package io.levelwire.engine.version;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.UpgradeEncoder;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.input.Upgrade;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.time.LocalDate;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class EngineVersionTest {
    private final Rig rig = new Rig(new Start(1, TimeSource.FEED).under(EngineVersion.FIRST));

    @Test
    void aNewRunFollowsTheLatestVersion() {
        assertThat(new Rig().engine().version()).isEqualTo(EngineVersion.LATEST);
    }

    @Test
    void outputsAreOfTheFirstSchemaUntilTheUpgrade() {
        assertThat(schemaOfNextOutput()).isZero();

        rig.send(new Upgrade(EngineVersion.LATEST));

        assertThat(schemaOfNextOutput()).isEqualTo(MessageHeaderDecoder.SCHEMA_VERSION);
    }

    @Test
    void aChangedRuleAppliesFromTheUpgrade() {
        assertThat(answerToClosure(1)).contains("is shut on");

        rig.send(new Upgrade(EngineVersion.LATEST));

        assertThat(answerToClosure(2)).contains("is closed on");
    }

    @Test
    void aSnapshotKeepsTheVersion() {
        assertThat(restored().version()).isEqualTo(EngineVersion.FIRST);

        rig.send(new Upgrade(EngineVersion.LATEST));

        assertThat(restored().version()).isEqualTo(EngineVersion.LATEST);
    }

    @Test
    void thereIsNoWayBack() {
        rig.send(new Upgrade(EngineVersion.LATEST), new Upgrade(EngineVersion.FIRST));

        assertThat(rig.engine().refusalCount()).isOne();
        assertThat(rig.engine().version()).isEqualTo(EngineVersion.LATEST);
    }

    @Test
    void theRulesOfALaterReleaseAreRefused() {
        byte[] upgrade = Wire.bytes(new Upgrade(EngineVersion.LATEST));
        new UpgradeEncoder()
                .wrap(new UnsafeBuffer(upgrade), MessageHeaderEncoder.ENCODED_LENGTH)
                .rulesVersion(EngineVersion.LATEST.rules() + 1);

        rig.control(upgrade);

        assertThat(new RefusalDecoder()
                        .wrapAndApplyHeader(lastOutput(), 0, new MessageHeaderDecoder())
                        .text())
                .endsWith("need a later release of Levelwire");
    }

    @Test
    void aFeedCannotUpgrade() {
        rig.market(Wire.bytes(new Upgrade(EngineVersion.LATEST)));

        assertThat(rig.engine().version()).isEqualTo(EngineVersion.FIRST);
    }

    @Test
    void aDowngradedStartLosesItsLaterFields() {
        UnsafeBuffer start = new UnsafeBuffer(Wire.bytes(new Start(7, TimeSource.WALL)));

        int length = SchemaLayout.of(0).downgrade(start, start.capacity());

        assertThat(length).isEqualTo(33);
        assertThat(Start.decode(new InputMessage(start, 0, length)))
                .isEqualTo(new Start(7, TimeSource.WALL).under(EngineVersion.FIRST));
    }

    private String answerToClosure(int dayOfJuly) {
        rig.send(new OperatorCommand(
                1,
                CommandKind.CLOSURE,
                "test",
                "",
                "WEEKDAYS",
                LocalDate.of(2024, 7, dayOfJuly),
                0,
                false,
                false,
                List.of()));
        return new AcknowledgementDecoder()
                .wrapAndApplyHeader(lastOutput(), 0, new MessageHeaderDecoder())
                .text();
    }

    private int schemaOfNextOutput() {
        rig.market(new byte[0]);
        return new MessageHeaderDecoder().wrap(lastOutput(), 0).version();
    }

    private UnsafeBuffer lastOutput() {
        List<byte[]> outputs = rig.published().messages();
        return new UnsafeBuffer(outputs.get(outputs.size() - 1));
    }

    private Engine restored() {
        return Engine.restore(rig.engine().snapshot(), (buffer, offset, length) -> {});
    }
}
