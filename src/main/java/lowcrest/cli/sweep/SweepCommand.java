package lowcrest.cli.sweep;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.config.RunOptions;
import lowcrest.config.SettingGroup;
import lowcrest.io.Units;
import lowcrest.lab.sweep.Platform;
import lowcrest.lab.sweep.ShardSet;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.report.Report;

/** What every sweep shares: its threads, its progress line, its table, and how it ends on Ctrl-C. */
abstract class SweepCommand extends Job {
    /** Shows a sweep's result, whole or not. */
    interface View<T> {
        Report show(T result, boolean interrupted);
    }

    /** A sweep that is ready to run. */
    record Sweep<T>(String trialNoun, Function<Sweeper, T> work, View<T> view) {
        /** Starts the sweep and stops it before any trial, to find bad input early. Returns {@link Sweeper#lackingShare}. */
        double rehearse(Sweeper sweeper) {
            sweeper.stop();
            Objects.requireNonNull(work.apply(sweeper));
            return sweeper.lackingShare();
        }
    }

    /** Set when the result is still to come. Files written now would be in the way of the same command. */
    private boolean postponed;

    SweepCommand(SettingGroup... settings) {
        super(SettingGroup.of(settings), RunOptions.CSV);
    }

    @Override
    public boolean writesPage() {
        return !postponed;
    }

    /** Runs a sweep that keeps nothing. Ctrl-C stops it, and it goes on to show and write what there is. */
    final <T> Outcome runWhole(Sweep<T> sweep, Outputs outputs) throws IOException {
        stageCsv(outputs);
        Sweeper sweeper = new Sweeper(get(RunOptions.THREADS));
        T result = work(sweep, sweeper, outputs);
        if (sweeper.isStopped() && sweeper.trials() == 0) {
            throw new InterruptedIOException("interrupted before any result; nothing was written");
        }
        return new Outcome(show(sweep, result, sweeper.isStopped()));
    }

    /** Gives the result of joined shards, after running whatever batches they lack. */
    final <T> Outcome runMerged(Sweep<T> sweep, ShardSet shards, Outputs outputs) {
        Set<String> platforms = new LinkedHashSet<>(shards.platforms());
        platforms.add(Platform.HERE);
        warnOfMixed(platforms);
        Sweeper sweeper = new Sweeper(get(RunOptions.THREADS), shards.ledger());
        T result = work(sweep, sweeper, outputs);
        return sweeper.isStopped()
                ? postpone(
                        new Report("The merge was interrupted.").value("interrupted", true),
                        "the shards are as they were; run the same command again")
                : new Outcome(show(sweep, result, false));
    }

    final void warnOfMixed(Set<String> platforms) {
        if (platforms.size() > 1) {
            warn("parts of this sweep ran on " + String.join("; and on ", platforms)
                    + ". Its figures can differ by chance from one machine's");
        }
    }

    final <T> T work(Sweep<T> sweep, Sweeper sweeper, Outputs outputs) {
        outputs.finishOnInterrupt(sweeper::stop);
        return showing(
                () -> Units.count(sweeper.trials(), sweep.trialNoun) + " sent, "
                        + Units.count(sweeper.pointsLeft(), "point") + " under way",
                () -> sweep.work.apply(sweeper));
    }

    static <T> Report show(Sweep<T> sweep, T result, boolean interrupted) {
        Report report = sweep.view.show(result, interrupted).value("interrupted", interrupted);
        return interrupted ? report.line("interrupted", "these are the results so far") : report;
    }

    /** Ends as a failure, with no file written. */
    final Outcome postpone(Report report, String cure) {
        postponed = true;
        return new Outcome(report, Optional.of(cure));
    }
}
