package io.levelwire.engine.equity;

import static io.levelwire.engine.equity.WorkedExample.FRIDAY;
import static io.levelwire.engine.equity.WorkedExample.THURSDAY;
import static io.levelwire.engine.equity.WorkedExample.UNCHANGED;
import static io.levelwire.engine.equity.WorkedExample.WEDNESDAY;
import static io.levelwire.engine.equity.WorkedExample.index;
import static io.levelwire.engine.rig.ActionBuilder.action;
import static io.levelwire.engine.rig.ActionBuilder.dividend;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ActionEncoder;
import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.equity.series.RebalancePhasing;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Wire;
import java.math.BigDecimal;
import java.util.function.Consumer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** An action that cannot be right is refused with its reason, and leaves the {@link WorkedExample} example as it was. */
class ActionRefusalTest {
    @ParameterizedTest
    @CsvSource({"50", "50.01"})
    void aDividendAtOrAboveThePrice(String amount) {
        WorkedExample run = new WorkedExample(
                index().returns(EquityReturn.NET).withholding("*=0.3"), dividend(THURSDAY, "A", amount));

        assertRefused(run, RefusalReason.OUT_OF_RANGE, "the dividend of A is not below its price of 50");
    }

    @Test
    void aDividendWithoutAnAmount() {
        WorkedExample run = new WorkedExample(index(), action(THURSDAY, "A", ActionType.DIVIDEND));

        assertRefused(run, RefusalReason.OUT_OF_RANGE, "the dividend of A has no amount");
    }

    @Test
    void aRatioOfZero() {
        String text = "held and new must both be above zero";

        assertRefused(withSplit(out -> Decimals.put(out.held(), BigDecimal.ZERO)), RefusalReason.OUT_OF_RANGE, text);
        assertRefused(
                withSplit(out -> Decimals.put(out.received(), BigDecimal.ZERO)), RefusalReason.OUT_OF_RANGE, text);
    }

    @Test
    void anUnknownType() {
        WorkedExample run =
                withSplit(out -> out.buffer().putByte(out.offset() + ActionEncoder.kindEncodingOffset(), (byte) 99));

        assertRefused(run, RefusalReason.UNKNOWN_MESSAGE, "");
    }

    @ParameterizedTest
    @EnumSource(names = {"DELETE", "DELISTING", "NATIONALISATION", "INSOLVENCY", "MERGER"})
    void theRemovalOfTheLastConstituent(ActionType type) {
        WorkedExample run = new WorkedExample(index(), basket("A=20"), action(THURSDAY, "A", type));

        assertThat(run.openingDespiteRefusals(THURSDAY)).isEqualTo("20 A at 50, divisor 1");
        assertThat(run.rig.published().refusals())
                .singleElement()
                .extracting(Published.Refusal::text)
                .asString()
                .contains("A is the last member");
    }

    @Test
    void aBuyerWithoutAPrice() {
        WorkedExample run = new WorkedExample(
                index(),
                action(THURSDAY, "A", ActionType.MERGER).other("C").ratio(1, 1).eligible(true));

        assertRefused(run, RefusalReason.NO_PRICE, "C has no closing price");
    }

    /** Half of the shares at 200 would take twice what the company is worth. */
    @Test
    void anImpossibleBuybackLeavesAnEarlierCompositionAsItWas() {
        WorkedExample run = new WorkedExample(
                index().phasing(new RebalancePhasing(2, "", false)),
                basket("A=10 B=20").on(WEDNESDAY),
                action(THURSDAY, "A", ActionType.BUYBACK).ratio(1, 2).price("200"));

        assertRefused(run, RefusalReason.OUT_OF_RANGE, "the adjusted price of A");
    }

    /** Sends a split whose bytes have been changed, since no such {@link CorporateAction} can be made. */
    private static WorkedExample withSplit(Consumer<ActionEncoder> change) {
        byte[] message = Wire.bytes(action(THURSDAY, "A", ActionType.SPLIT).ratio(2, 1));
        change.accept(new ActionEncoder().wrap(new UnsafeBuffer(message), MessageHeaderEncoder.ENCODED_LENGTH));
        WorkedExample run = new WorkedExample(index());
        run.rig.control(message);
        return run;
    }

    private static void assertRefused(WorkedExample run, RefusalReason reason, String text) {
        assertThat(run.openingDespiteRefusals(FRIDAY)).isEqualTo(UNCHANGED);
        assertThat(run.rig.published().refusals()).singleElement().satisfies(refusal -> {
            assertThat(refusal.reason()).isEqualTo(reason);
            assertThat(refusal.text()).contains(text);
        });
    }
}
