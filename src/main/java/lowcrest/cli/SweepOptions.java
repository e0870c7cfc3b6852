package lowcrest.cli;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Optional;
import java.util.function.Function;
import lowcrest.lab.Sweeper;
import lowcrest.report.Report;
import picocli.CommandLine.Option;

/** The options that every sweep has, and the running of it. */
final class SweepOptions {

    @Option(
            names = "--threads",
            order = 89,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Threads to run on (default: one a core). The numbers do not depend on it.")
    int threads = Runtime.getRuntime().availableProcessors();

    /** Runs with a progress line. Ctrl-C stops the sweeper, and the command goes on to show what there is. */
    <T> Swept<T> run(Job job, Outputs outputs, String trialNoun, Function<Sweeper, T> sweep) throws IOException {
        Sweeper sweeper = new Sweeper(threads);
        outputs.finishOnInterrupt(sweeper::stop);
        T result = Progress.showing(
                job.err(),
                () -> Units.count(sweeper.trials(), trialNoun) + " sent, " + Units.count(sweeper.pointsLeft(), "point")
                        + " under way",
                () -> sweep.apply(sweeper));
        if (sweeper.isStopped() && sweeper.trials() == 0) {
            throw new InterruptedIOException("interrupted before any result; nothing was written");
        }
        return new Swept<>(result, sweeper.isStopped());
    }

    /** A sweep's result, whole or not. */
    record Swept<T>(T result, boolean interrupted) {
        Job.Outcome outcome(Report report) {
            report.value("interrupted", interrupted);
            if (interrupted) {
                report.line("interrupted", "these are the results so far");
            }
            return new Job.Outcome(report, Optional.empty());
        }
    }
}
