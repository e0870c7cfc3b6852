package lowcrest.cli.sweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import lowcrest.cli.job.CanonicalOptions;
import lowcrest.cli.job.Outputs;
import lowcrest.config.RunOptions;
import lowcrest.config.SettingGroup;
import lowcrest.config.SweepOptions;
import lowcrest.lab.sweep.Checkpoint;
import lowcrest.lab.sweep.Shard;
import lowcrest.lab.sweep.SweepIdentity;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.report.Report;
import lowcrest.report.Table;

/** A sweep that can be resumed, split into shards, and run on Slurm. */
abstract class ShardableCommand extends SweepCommand {
    ShardableCommand(SettingGroup... settings) {
        super(SettingGroup.of(settings), RunOptions.THREADS, ClusterOptions.ALL);
    }

    /** Reads the options and their files, and gives any warnings. It writes nothing, so that {@code merge} may call it. */
    abstract Sweep<?> prepare(Outputs outputs) throws IOException;

    @Override
    public final Outcome run(Outputs outputs) throws IOException {

        cluster().check();
        return run(prepare(outputs), outputs);
    }

    @Override
    public final boolean writesPage() {
        return cluster().shard().isEmpty() && !cluster().onlyWritesScript() && super.writesPage();
    }

    /** The same however the sweep was run. */
    @Override
    public final String pageCommand() {
        return CanonicalOptions.command(spec.name(), CanonicalOptions.options(values()));
    }

    final ClusterOptions cluster() {
        return new ClusterOptions(values());
    }

    private <T> Outcome run(Sweep<T> sweep, Outputs outputs) throws IOException {
        Optional<Shard> shard = cluster().shard();
        OptionalInt tasks = cluster().tasks();
        if (shard.isEmpty() && tasks.isEmpty() && !has(SweepOptions.CHECKPOINT)) {
            return runWhole(sweep, outputs);
        }
        SweepIdentity identity = CanonicalOptions.identity(this, outputs);
        Path folder = find(SweepOptions.CHECKPOINT).orElse(Path.of(identity.name()));
        Consumer<Table> writeCsv = outputs.stageTable(find(RunOptions.CSV).filter(file -> writesPage()));
        if (tasks.isPresent()) {
            sweep.rehearse(new Sweeper(get(RunOptions.THREADS)));
            return new SlurmSweep(this, identity, folder, tasks.getAsInt()).run(sweep, writeCsv, outputs);
        } else if (!Files.exists(folder.resolve(shard.orElse(Shard.WHOLE).fileName()))) {
            sweep.rehearse(new Sweeper(
                    get(RunOptions.THREADS))); // a refused sweep must leave no file to be in the way of its cure
        }
        Checkpoint checkpoint =
                Checkpoint.open(folder, identity, shard.orElse(Shard.WHOLE), get(SweepOptions.SHARD_MARGIN));
        if (shard.isPresent() && checkpoint.wasFinished()) {
            return new Outcome(describe(shard.get(), checkpoint, true), Optional.empty());
        }
        warnOfMixed(checkpoint.platforms());
        Sweeper sweeper = new Sweeper(get(RunOptions.THREADS), checkpoint.ledger());
        T result = checkpoint.keeping(sweeper, () -> work(sweep, sweeper, outputs));
        if (sweeper.isStopped()) {
            return postpone(
                    shard.isPresent() || sweeper.trials() == 0
                            ? describe(shard.orElse(Shard.WHOLE), checkpoint, false)
                            : show(sweep, result, true, table -> {}).report(),
                    "stopped; the work is kept in " + checkpoint.file() + ", and the same command resumes it");
        }
        return shard.isPresent()
                ? new Outcome(describe(shard.get(), checkpoint, true), Optional.empty())
                : show(sweep, result, false, writeCsv);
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
