package lowcrest.cli.sweep;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.config.RunOptions;
import lowcrest.config.SettingGroup;
import lowcrest.io.Units;
import lowcrest.lab.sweep.Platform;
import lowcrest.lab.sweep.ShardSet;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.report.Report;
import lowcrest.report.Table;

/** What every sweep shares: its threads, its progress line, its table, and how it ends on Ctrl-C. */
abstract class SweepCommand extends Job {
    /** A result as it is shown, and its table for {@code --csv}. */
    record Shown(Report report, Table table) {}

    /** Shows a sweep's result, whole or not. */
    interface View<T> {
        Shown show(T result, boolean interrupted);
    }

    /** A sweep that is ready to run. */
    record Sweep<T>(String trialNoun, Function<Sweeper, T> work, View<T> view) {
        /** Meets the errors that a start would, with no trial sent; returns its {@link Sweeper#lackingShare}. */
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
        Consumer<Table> writeCsv = outputs.stageTable(find(RunOptions.CSV));
        Sweeper sweeper = new Sweeper(get(RunOptions.THREADS));
        T result = work(sweep, sweeper, outputs);
        if (sweeper.isStopped() && sweeper.trials() == 0) {
            throw new InterruptedIOException("interrupted before any result; nothing was written");
        }
        return show(sweep, result, sweeper.isStopped(), writeCsv);
    }

    /** Gives the result of joined shards, after running whatever batches they lack. */
    final <T> Outcome runMerged(Sweep<T> sweep, ShardSet shards, Consumer<Table> writeCsv, Outputs outputs) {
        Set<String> platforms = new LinkedHashSet<>(shards.platforms());
        platforms.add(Platform.HERE);
        warnOfMixed(platforms);
        Sweeper sweeper = new Sweeper(get(RunOptions.THREADS), shards.ledger());
        T result = work(sweep, sweeper, outputs);
        return sweeper.isStopped()
                ? postpone(
                        new Report("The merge was interrupted.").value("interrupted", true),
                        "the shards are as they were; run the same command again")
                : show(sweep, result, false, writeCsv);
    }

    final void warnOfMixed(Set<String> platforms) {
        if (platforms.size() > 1) {
            warn("parts of this sweep ran on " + String.join("; and on ", platforms)
                    + ". Its figures can differ by chance from one machine's");
        }
    }

    final <T> T work(Sweep<T> sweep, Sweeper sweeper, Outputs outputs) {
        outputs.finishOnInterrupt(sweeper::stop);
        return Progress.showing(
                err(),
                () -> Units.count(sweeper.trials(), sweep.trialNoun) + " sent, "
                        + Units.count(sweeper.pointsLeft(), "point") + " under way",
                () -> sweep.work.apply(sweeper));
    }

    static <T> Outcome show(Sweep<T> sweep, T result, boolean interrupted, Consumer<Table> writeCsv) {
        Shown shown = sweep.view.show(result, interrupted);
        writeCsv.accept(shown.table);
        shown.report.value("interrupted", interrupted);
        if (interrupted) {
            shown.report.line("interrupted", "these are the results so far");
        }
        return new Outcome(shown.report, Optional.empty());
    }

    /** Ends as a failure, with no file written. */
    final Outcome postpone(Report report, String cure) {
        postponed = true;
        return new Outcome(report, Optional.of(cure));
    }
}
