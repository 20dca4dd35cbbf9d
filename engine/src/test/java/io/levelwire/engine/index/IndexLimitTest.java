package io.levelwire.engine.index;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.version.EngineVersion;
import org.junit.jupiter.api.Test;

class IndexLimitTest {
    private final EngineContext context = EngineContext.create((buffer, offset, length) -> {});
    private final IndexRegistry indices = new IndexRegistry(context);
    private final IndexTerms terms = TermsBuilder.terms("X").build();

    @Test
    void theFirstRulesTake200000() {
        assertTakes(200_000);
    }

    @Test
    void theLatestTake500000() {
        context.outputs().follow(EngineVersion.LATEST);
        assertTakes(500_000);
    }

    private void assertTakes(int limit) {
        indices.check(terms, Long.MAX_VALUE, limit - 1);
        assertThatThrownBy(() -> indices.check(terms, Long.MAX_VALUE, limit))
                .hasMessageContaining("no more than " + limit + " indices");
    }
}
