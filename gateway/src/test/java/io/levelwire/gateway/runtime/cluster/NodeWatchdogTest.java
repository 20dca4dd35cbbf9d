package io.levelwire.gateway.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.aeron.cluster.ElectionState;
import io.levelwire.gateway.aeron.NodeCondition;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class NodeWatchdogTest {
    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);

    private final NodeWatchdog watchdog = new NodeWatchdog(0, SECOND_NS, 0);
    private long nowNs;

    @Test
    void aLoopOfElectionsIsStuck() {
        for (int second = 0; second < 16; second++) {
            assertThat(watchdog.isStuck(nowNs)).isFalse();
            afterASecond(second % 2 == 0 ? ElectionState.CANVASS : ElectionState.FOLLOWER_LOG_AWAIT, 0, 0, 0);
        }
        assertThat(watchdog.isStuck(nowNs)).isTrue();
        assertThat(watchdog.condition()).isEqualTo(NodeCondition.NO_LEADER);
    }

    @Test
    void aNodeWithoutAMajorityOrWithALongLogToCopyIsLeftAlone() {
        for (int second = 0; second < 120; second++) {
            afterASecond(
                    second < 60 ? ElectionState.CANVASS : ElectionState.FOLLOWER_LOG_REPLICATION,
                    Math.max(0, second - 59),
                    0,
                    0);
            assertThat(watchdog.isStuck(nowNs)).isFalse();
            assertThat(watchdog.condition()).isEqualTo(second < 60 ? NodeCondition.NO_LEADER : NodeCondition.BEHIND);
        }
    }

    @Test
    void aCoreThreadInALargeInputIsGivenLonger() {
        watchdog.observe(new NodeWatchdog.Reading(ElectionState.FOLLOWER_REPLAY, 0, 0, 0, 0), 60 * SECOND_NS);
        assertThat(watchdog.isStuck(60 * SECOND_NS)).isFalse();
        assertThat(watchdog.isStuck(NodeWatchdog.BUSY_PATIENCE_NS + 1)).isTrue();
    }

    @Test
    void aFollowerIsBehindUntilItAppliesWhatIsCommittedInTime() {
        List<NodeCondition> conditions = new ArrayList<>();
        long[][] committedAndApplied = {{10, 10}, {20, 10}, {30, 15}, {40, 16}, {50, 20}, {60, 30}, {60, 60}};
        for (long[] positions : committedAndApplied) {
            afterASecond(ElectionState.CLOSED, positions[0], positions[0], positions[1]);
            conditions.add(watchdog.condition());
        }
        assertThat(conditions)
                .map(NodeCondition::word)
                .containsExactly("ok", "ok", "ok", "behind", "behind", "behind", "ok");
    }

    private void afterASecond(ElectionState election, long recorded, long committed, long applied) {
        nowNs += SECOND_NS;
        watchdog.observe(new NodeWatchdog.Reading(election, recorded, committed, applied, nowNs), nowNs);
    }
}
