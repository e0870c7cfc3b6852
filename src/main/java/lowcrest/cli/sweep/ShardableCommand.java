package lowcrest.cli.sweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import lowcrest.cli.job.CanonicalOptions;
import lowcrest.cli.job.Outputs;
import lowcrest.config.RunOptions;
import lowcrest.config.SettingGroup;
import lowcrest.config.SweepOptions;
import lowcrest.fault.BadInput;
import lowcrest.lab.sweep.Checkpoint;
import lowcrest.lab.sweep.Shard;
import lowcrest.lab.sweep.ShardFile;
import lowcrest.lab.sweep.SweepIdentity;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.report.Report;

/** A sweep that can be resumed, split into shards, and run on Slurm. */
abstract class ShardableCommand extends SweepCommand {
    ShardableCommand(SettingGroup... settings) {
        super(
                SettingGroup.of(settings),
                RunOptions.THREADS,
                SweepOptions.CLUSTER,
                SweepOptions.SBATCH.help(
                        "Long options for sbatch, as in --sbatch '--partition=short --time=2:00:00'."));
    }

    /** Reads the options and their files, and gives any warnings. It writes nothing, so that {@code merge} may call it. */
    abstract Sweep<?> prepare(Outputs outputs) throws IOException;

    @Override
    public final Outcome run(Outputs outputs) throws IOException {
        checkCluster();
        return run(prepare(outputs), outputs);
    }

    @Override
    public final boolean writesPage() {
        return shard().isEmpty() && !onlyWritesScript() && super.writesPage();
    }

    /** Gives the same command whether the sweep ran whole, in shards or on Slurm. */
    @Override
    public final String pageCommand() {
        return CanonicalOptions.command(spec.name(), CanonicalOptions.options(values()));
    }

    /** Whether the job array's script is all that is to be written. */
    final boolean onlyWritesScript() {
        return tasks().isPresent() && get(SweepOptions.NO_SUBMIT);
    }

    private void checkCluster() {
        double margin = get(SweepOptions.SHARD_MARGIN);
        if (!(margin >= ShardFile.LEAST_MARGIN && margin <= ShardFile.MOST_MARGIN)) {
            throw new BadInput("--shard-margin must be from 0.01 to a million, got " + margin);
        }
        if (shard().isPresent()) {
            values().refuseTyped(
                            "needs the whole result; give it to 'lowcrest merge'", RunOptions.CSV, RunOptions.REPORT);
        } else if (tasks().isEmpty()) {
            values().refuseTyped("is for shards; add --shard or --slurm", SweepOptions.SHARD_MARGIN);
        }
        if (tasks().isEmpty()) {
            values().refuseTyped("is for a job array; add --slurm N", SweepOptions.SBATCH, SweepOptions.NO_SUBMIT);
        }
    }

    private Optional<Shard> shard() {
        if (!values().wins(SweepOptions.SHARD)) {
            return Optional.empty();
        } else if (!get(SweepOptions.SHARD).matches("\\d{1,9}/\\d{1,9}")) {
            throw new BadInput("--shard takes I/N, such as 2/8; got '" + get(SweepOptions.SHARD) + "'");
        }
        String[] numbers = get(SweepOptions.SHARD).split("/", -1);
        return Optional.of(new Shard(Integer.parseInt(numbers[0]), Integer.parseInt(numbers[1])));
    }

    private OptionalInt tasks() {
        return values().wins(SweepOptions.SLURM)
                ? OptionalInt.of(new Shard(1, get(SweepOptions.SLURM)).count())
                : OptionalInt.empty();
    }

    private <T> Outcome run(Sweep<T> sweep, Outputs outputs) throws IOException {
        Optional<Shard> shard = shard();
        OptionalInt tasks = tasks();
        if (shard.isEmpty() && tasks.isEmpty() && !has(SweepOptions.CHECKPOINT)) {
            return runWhole(sweep, outputs);
        }
        SweepIdentity identity = CanonicalOptions.identity(this, outputs);
        Path folder = find(SweepOptions.CHECKPOINT).orElse(Path.of(identity.name()));
        if (writesPage()) {
            stageCsv(outputs);
        }
        if (tasks.isPresent()) {
            sweep.rehearse(new Sweeper(get(RunOptions.THREADS)));
            return new SlurmSweep(this, identity, folder, tasks.getAsInt()).run(sweep, outputs);
        } else if (!Files.exists(folder.resolve(shard.orElse(Shard.WHOLE).fileName()))) {
            // Bad input must be found before the checkpoint is made, which would block the corrected command.
            sweep.rehearse(new Sweeper(get(RunOptions.THREADS)));
        }
        Checkpoint checkpoint =
                Checkpoint.open(folder, identity, shard.orElse(Shard.WHOLE), get(SweepOptions.SHARD_MARGIN));
        if (shard.isPresent() && checkpoint.wasFinished()) {
            return new Outcome(describe(shard.get(), checkpoint, true));
        }
        warnOfMixed(checkpoint.platforms());
        Sweeper sweeper = new Sweeper(get(RunOptions.THREADS), checkpoint.ledger());
        T result = checkpoint.keeping(sweeper, () -> work(sweep, sweeper, outputs));
        if (sweeper.isStopped()) {
            return postpone(
                    shard.isPresent() || sweeper.trials() == 0
                            ? describe(shard.orElse(Shard.WHOLE), checkpoint, false)
                            : show(sweep, result, true),
                    "stopped; the work is kept in " + checkpoint.file() + ", and the same command resumes it");
        }
        return new Outcome(shard.isPresent() ? describe(shard.get(), checkpoint, true) : show(sweep, result, false));
    }

    private static Report describe(Shard shard, Checkpoint checkpoint, boolean finished) {
        Report report = new Report((shard.count() == 1 ? "The sweep" : "Shard " + shard)
                        + (finished ? " is finished." : " is unfinished."))
                .value("shard", shard.number())
                .value("shards", shard.count())
                .value("file", checkpoint.file().toString())
                .value("interrupted", !finished)
                .line("file", checkpoint.file().toString());
        Path folder = Objects.requireNonNullElse(checkpoint.file().getParent(), Path.of("."));
        return finished
                ? report.line("once all are", "lowcrest merge " + CanonicalOptions.quoted(folder.toString()))
                : report;
    }
}
