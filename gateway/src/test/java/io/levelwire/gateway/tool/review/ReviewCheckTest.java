package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** BDRX's reviews of 2022 take effect at the closes of 29 April, 2 September and 29 December. */
class ReviewCheckTest {
    private ReviewFixture fixture;

    @BeforeEach
    void open(@TempDir Path folder) {
        fixture = new ReviewFixture(folder, ReviewFixture.BDRX)
                .constituents("X", "A")
                .append("closes.csv", "date,symbol,price", "2022-10-03,A,10");
    }

    @Test
    void warnsOnceOfTheReviewsThatHavePassed() {
        assertThat(fixture.check()).containsOnlyOnce("X has no composition for the reviews of 2022-04-29, 2022-09-02;");
    }

    @Test
    void takesANearbyCompositionForTheReviews() {
        fixture.append("compositions.csv", "date,basket,symbol,shares", "2022-05-02,X,A,5");
        assertThat(fixture.check()).contains("for the review of 2022-09-02;");
    }

    @Test
    void isSilentAboutTheDatesListedAsSkipped() {
        fixture.append("indices.toml", "review.skipped = [2022-04-29, 2022-09-02]");
        assertThat(fixture.check()).doesNotContain("no composition");
    }
}
