package io.levelwire.gateway.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the golden journals hold. The lists are those of the release's schema, and do not grow with today's. */
class GoldenCoverageTest {
    private static final Map<String, GoldenFiles> FILES = new HashMap<>();
    private static final Map<String, List<DumpRecord>> RECORDS = new HashMap<>();

    @BeforeAll
    static void dumpAll(@TempDir Path scratch) {
        for (String name : GoldenFiles.names()) {
            FILES.put(name, GoldenFiles.unpack(name, scratch));
            RECORDS.put(name, DumpRecord.dump(FILES.get(name).journal()));
        }
    }

    @Test
    void everyMessageThatIsJournaled() {
        assertThat(all().map(DumpRecord::kind).distinct())
                .containsAll(words("trade quote fx-rate closes clock end-of-day halt"))
                .containsAll(words("start calendar time-zone listing composition action loaded disruption"))
                .containsAll(words("equity-index futures-index total-return-index quanto-index currency-index"))
                .containsAll(words("hedged-index dynamic-participation-index leveraged-index decrement-index"))
                .containsAll(words("risk-control-index fair-value-index operator-command"))
                .containsAll(words("directory levels index-close roll-weights refusal divisor-change constituents"))
                .containsAll(words("leverage alarm acknowledgement"));
    }

    @Test
    void everyCorporateAction() {
        assertThat(values("action", "kind"))
                .containsAll(words("dividend special-dividend split stock-dividend treasury-dividend rights buyback"))
                .containsAll(words("spin-off shares free-float delete delisting nationalisation insolvency merger"))
                .contains("dividend-correction");
    }

    @Test
    void everyCommandAccepted() {
        Set<String> accepted = ofKind("acknowledgement")
                .filter(answer -> answer.field("accepted").equals("true"))
                .map(answer -> answer.field("request"))
                .collect(Collectors.toSet());

        assertThat(ofKind("operator-command")
                        .filter(command -> accepted.contains(command.field("request")))
                        .map(command -> command.field("kind")))
                .containsAll(words("status load cancel hold release retire override clear bust halt resume disrupt"))
                .containsAll(words("closure reset-source snapshot correct"));
        // A skip has no acknowledgement.
        assertThat(values("operator-command", "kind")).contains("skip");
    }

    @Test
    void everyRuleAndClock() {
        assertThat(values("equity-index", "priceRule")).containsAll(words("last mid last-or-mid"));
        assertThat(values("equity-index", "returns")).containsAll(words("price net gross"));
        assertThat(values("futures-index", "roll")).containsAll(words("steps daily none"));
        assertThat(values("futures-index", "expiry"))
                .containsAll(words("third-friday before-third-wednesday last-friday"));
        assertThat(values("total-return-index", "convention")).containsAll(words("tbill act360 cdi"));
        assertThat(values("start", "timeSource")).containsAll(words("feed wall"));
    }

    @Test
    void everyStatusAndAlarm() {
        assertThat(values("levels", "trigger")).containsAll(words("point change status"));
        assertThat(values("levels", "status")).containsAll(words("live indicative held"));
        assertThat(values("index-close", "status")).containsAll(words("preliminary-close close corrected ended"));
        assertThat(String.join(" ", values("levels", "flags")))
                .contains(words("carried stale out-of-range gap held suspect halted overridden"));
        assertThat(values("alarm", "kind"))
                .containsAll(words("hold hold-ended price-band feed-gap close-on-old-inputs"));
        assertThat(values("refusal", "reason"))
                .containsAll(words("malformed oversized unknown-message out-of-range inconsistent"));
    }

    @Test
    void aSnapshotBetweenTheSlicesOfOneCycle() {
        List<Long> slices = RECORDS.get("large-cycle").stream()
                .filter(record -> "point".equals(record.field("trigger")))
                .filter(record -> record.time().startsWith("2025-06-04T16:45:00.000000000"))
                .map(DumpRecord::input)
                .toList();

        assertThat(FILES.get("large-cycle").snapshots())
                .map(GoldenFiles::inputsOf)
                .anyMatch(inputs -> slices.get(0) <= inputs && inputs < slices.get(slices.size() - 1));
    }

    @Test
    void aHedgeOverAMonthThatEndsOnASaturday() {
        assertThat(ofKind("index-close")
                        .filter(close -> close.field("index").equals("HEDGED"))
                        .map(close -> close.field("date")))
                .contains("2025-04-30", "2025-05-30", "2025-06-02");
    }

    @Test
    void aCrashBetweenInputsAndTheirOutputs() {
        assertThat(FILES.get("killed").printed("replay.txt")).contains("no end mark", "It lacks the last");
    }

    private static Set<String> values(String kind, String field) {
        return ofKind(kind).flatMap(record -> record.fields(field)).collect(Collectors.toSet());
    }

    private static Stream<DumpRecord> ofKind(String kind) {
        return all().filter(record -> record.kind().equals(kind));
    }

    private static Stream<DumpRecord> all() {
        return RECORDS.values().stream().flatMap(List::stream);
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }
}
