package io.levelwire.benchmarks.pipeline;

import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import io.levelwire.gateway.sequencer.DifferenceException;
import io.levelwire.gateway.sequencer.Sequencer;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;

/** The real appliance on feed time, recovered from a journal that holds a workload at its open. */
final class LiveAppliance implements PipelineStage {
    private final Appliance appliance;
    private final long coreThread;

    LiveAppliance(Path journal, Profile profile, List<Input> setUp) {
        try (JournalWriter writer = JournalWriter.open(journal)) {
            opened(writer, setUp);
        }
        appliance = Appliance.start(
                new Startup(
                        journal, journal, new TimeLimits(null, null, null), new ProblemReport(line -> {}), line -> {}),
                profile);
        coreThread = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals(Appliance.CORE_THREAD))
                .findFirst()
                .orElseThrow()
                .getId();
    }

    /** Returns a sequencer that has been set up and taken to the open. */
    static Sequencer opened(JournalWriter journal, List<Input> setUp) {
        Sequencer sequencer = new Sequencer(journal, (buffer, offset, length) -> {}, Engine::new);
        for (Input input : setUp) {
            sequencer.control(input);
            sequencer.process();
        }
        sequencer.clock(WorkloadMessages.OPEN_NS, true);
        sequencer.process();
        return sequencer;
    }

    /** Returns all that the core thread has allocated. */
    long allocatedBytes() {
        return ((com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean())
                .getThreadAllocatedBytes(coreThread);
    }

    @Override
    public long handled() {
        return appliance.counters().marketMessages();
    }

    @Override
    public void check() {
        appliance.check();
        if (appliance.counters().refusals() > 0) {
            throw new DifferenceException("the appliance refused some of the workload: "
                    + appliance.counters().summary());
        }
    }

    @Override
    public void close() {
        appliance.close();
    }
}
