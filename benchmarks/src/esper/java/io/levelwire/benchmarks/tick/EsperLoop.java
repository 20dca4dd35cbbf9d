package io.levelwire.benchmarks.tick;

import com.espertech.esper.common.client.EPCompiled;
import com.espertech.esper.common.client.EventSender;
import com.espertech.esper.common.client.configuration.Configuration;
import com.espertech.esper.compiler.client.CompilerArguments;
import com.espertech.esper.compiler.client.EPCompileException;
import com.espertech.esper.compiler.client.EPCompilerProvider;
import com.espertech.esper.runtime.client.EPDeployException;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.client.EPRuntimeProvider;
import io.levelwire.benchmarks.workload.Workload;
import java.util.Arrays;
import java.util.UUID;

/**
 * The floor's arithmetic in Esper: incremental sums in keyed tables, object-array events that are made ahead, and no
 * timer, locks or latches. Like the floor it decodes, checks and publishes nothing.
 */
final class EsperLoop implements TickCalculator {
    private static final String EPL = """
            @public @buseventtype create objectarray schema NewPrice(instrument int, price double);
            @public @buseventtype create objectarray schema NewHolding(instrument int, holder int, weight double);
            @public @buseventtype create objectarray schema NewIndex(holder int, total double, scale double);
            @public @buseventtype create objectarray schema Trade(instrument int, price double);
            create objectarray schema Move(instrument int, change double);
            create objectarray schema Delta(holder int, amount double);

            create table Prices(instrument int primary key, price double);
            create table Holdings(instrument int primary key, holder int primary key, weight double);
            create index ByInstrument on Holdings(instrument);
            @public create table Levels(holder int primary key, total double, scale double, points double);
            insert into Prices select instrument, price from NewPrice;
            insert into Holdings select instrument, holder, weight from NewHolding;
            insert into Levels select holder, total, scale, total * scale as points from NewIndex;

            on Trade t merge Prices p where p.instrument = t.instrument when matched
              then insert into Move select t.instrument as instrument, t.price - p.price as change
              then update set price = t.price;
            on Move m insert into Delta select h.holder as holder, m.change * h.weight as amount
              from Holdings h where h.instrument = m.instrument;
            on Delta d update Levels l set total = l.total + d.amount, points = l.total * l.scale where l.holder = d.holder;
            """;

    private final EPRuntime runtime;
    private final EPCompiled query;
    private final EventSender trades;
    private final Object[][] lap;
    private double[] levels = {};

    EsperLoop(Workload workload) {
        Configuration configuration = new Configuration();
        configuration.getRuntime().getExecution().setDisableLocking(true);
        configuration.getRuntime().getThreading().setInternalTimerEnabled(false);
        configuration.getRuntime().getThreading().setInsertIntoDispatchPreserveOrder(false);
        configuration.getRuntime().getThreading().setListenerDispatchPreserveOrder(false);
        runtime = EPRuntimeProvider.getRuntime(UUID.randomUUID().toString(), configuration);
        try {
            runtime.getDeploymentService()
                    .deploy(EPCompilerProvider.getCompiler().compile(EPL, new CompilerArguments(configuration)));
            query = EPCompilerProvider.getCompiler()
                    .compileQuery("select holder, points from Levels", new CompilerArguments(runtime.getRuntimePath()));
        } catch (EPCompileException | EPDeployException e) {
            throw new IllegalStateException("Esper refuses the statements", e);
        }
        load(workload);
        trades = runtime.getEventService().getEventSender("Trade");
        lap = workload.lap().stream()
                .map(trade -> new Object[] {trade.instrument(), (double) trade.priceCents()})
                .toArray(Object[][]::new);
    }

    @Override
    public void apply(int fromTick, int toTick) {
        for (int tick = fromTick; tick < toTick; tick++) {
            trades.sendEvent(lap[tick]);
        }
        levels = new double[0];
    }

    @Override
    public double level(int index) {
        if (levels.length == 0) {
            var rows = runtime.getFireAndForgetService().executeQuery(query).getArray();
            levels = new double[rows.length];
            Arrays.stream(rows).forEach(row -> levels[(int) row.get("holder")] = (double) row.get("points"));
        }
        return levels[index];
    }

    private void load(Workload workload) {
        for (int instrument = 0; instrument < workload.closesCents().size(); instrument++) {
            send("NewPrice", instrument, workload.closesCents().get(instrument).doubleValue());
        }
        for (int index = 0; index < workload.baskets().size(); index++) {
            double total = 0;
            for (Workload.Constituent constituent : workload.baskets().get(index)) {
                send("NewHolding", constituent.instrument(), index, (double) constituent.shares());
                total += workload.closesCents().get(constituent.instrument()).doubleValue() * constituent.shares();
            }
            send("NewIndex", index, total, Workload.BASE_LEVEL / total);
        }
    }

    private void send(String type, Object... fields) {
        runtime.getEventService().sendEventObjectArray(fields, type);
    }
}
