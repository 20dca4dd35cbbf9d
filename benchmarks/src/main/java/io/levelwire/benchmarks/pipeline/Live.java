package io.levelwire.benchmarks.pipeline;

import io.levelwire.benchmarks.workload.Messages;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.appliance.Appliance;
import io.levelwire.gateway.appliance.Launch;
import io.levelwire.gateway.appliance.Profile;
import io.levelwire.gateway.appliance.Timing;
import io.levelwire.gateway.core.Core;
import io.levelwire.gateway.core.DifferenceException;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.journal.JournalWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;

/** The real appliance on feed time, recovered from a journal that holds a workload at its open. */
final class Live implements Stage {
    private final Appliance appliance;
    private final long coreThread;

    Live(Path journal, Profile profile, List<Input> setUp) {
        try (JournalWriter writer = JournalWriter.open(journal)) {
            opened(writer, setUp);
        }
        appliance = Appliance.start(
                new Launch(journal, journal, new Timing(null, null, null), new Problems(line -> {}), line -> {}),
                profile);
        coreThread = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals(Appliance.CORE_THREAD))
                .findFirst()
                .orElseThrow()
                .getId();
    }

    /** Returns a core that has been set up and taken to the open. */
    static Core opened(JournalWriter journal, List<Input> setUp) {
        Core core = new Core(journal, (buffer, offset, length) -> {}, Engine::new);
        for (Input input : setUp) {
            core.control(input);
            core.process();
        }
        core.clock(Messages.OPEN_NS, true);
        core.process();
        return core;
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
