package io.levelwire.engine.machine;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

/** A client's view, fed with a real engine's outputs. */
class LevelViewTest {
    private final Rig rig = Rig.opened(equity(terms("X").everyTick()));
    private final List<String> heard = new ArrayList<>();
    private final LevelView view = new LevelView(new LevelListener() {
        @Override
        public void onLevel(IndexLevel index, Trigger trigger) {
            heard.add(index.id() + " " + index.level());
        }

        @Override
        public void onGap(long firstSequence, long lastSequence) {
            heard.add("gap " + firstSequence + "-" + lastSequence);
        }
    });

    @Test
    void aLateJoinerStartsFromTheRefreshWithoutAGap() {
        rig.trade("A", "51");
        assertThat(view.isComplete()).isFalse();

        refresh(rig);
        assertThat(view.isComplete()).isTrue();
        assertThat(level()).isEqualTo("1010.00");

        deliverLatest(rig.trade("A", "52"));
        assertThat(heard).containsExactly("X 1020.00");
    }

    @Test
    void aViewIsCompleteOnlyAfterTheWholeDirectory() {
        Rig large =
                Rig.opened(IntStream.range(0, 9).mapToObj(i -> equity("X" + i)).toArray(Input[]::new));
        int next = 0;
        do {
            assertThat(view.isComplete()).isFalse();
            next = large.engine().directory().repeat(next, (buffer, offset, length) -> view.onRefresh(buffer, offset));
        } while (next != 0);

        assertThat(view.isComplete()).isTrue();
        assertThat(view.indices()).hasSize(9);
    }

    @Test
    void aGapIsReported() {
        deliverAll(rig);

        deliverLatest(rig.trade("A", "51").trade("A", "52").trade("A", "53"));

        assertThat(heard).containsExactly("gap 3-4", "X 1030.00");
    }

    @Test
    void aHeartbeatRevealsALostTailAndARefreshRepairsIt() {
        deliverAll(rig);

        rig.trade("A", "51")
                .engine()
                .directory()
                .heartbeat((buffer, offset, length) -> view.onOutput(buffer, offset), false);
        refresh(rig);

        assertThat(heard).containsExactly("gap 3-3");
        assertThat(level()).isEqualTo("1010.00");
    }

    @Test
    void duplicatesAreDropped() {
        deliverAll(rig.trade("A", "51"));
        deliverAll(rig.trade("A", "52"));

        assertThat(heard).containsExactly("X 1010.00", "X 1020.00");
    }

    @Test
    void anOldRefreshDoesNotUndoANewerLevel() {
        Published old = new Published();
        rig.engine().directory().repeat(0, old);
        deliverAll(rig.trade("A", "51"));

        view.onRefresh(new UnsafeBuffer(old.messages().get(0)), 0);

        assertThat(level()).isEqualTo("1010.00");
    }

    @Test
    void aNewRunStartsTheViewAfresh() {
        deliverAll(rig.trade("A", "51"));

        deliverAll(new Rig(new Start(2, TimeSource.FEED)).send(equity("Y")));

        assertThat(view.indices())
                .extracting(IndexLevel::id, IndexLevel::hasLevel)
                .containsExactly(tuple("Y", false));
        assertThat(heard).containsExactly("X 1010.00");
    }

    private BigDecimal level() {
        return view.index(Symbols.key("X")).level();
    }

    private void refresh(Rig from) {
        from.engine().directory().repeat(0, (buffer, offset, length) -> view.onRefresh(buffer, offset));
    }

    private void deliverAll(Rig from) {
        from.published().messages().forEach(message -> view.onOutput(new UnsafeBuffer(message), 0));
    }

    private void deliverLatest(Rig from) {
        List<byte[]> messages = from.published().messages();
        view.onOutput(new UnsafeBuffer(messages.get(messages.size() - 1)), 0);
    }
}
