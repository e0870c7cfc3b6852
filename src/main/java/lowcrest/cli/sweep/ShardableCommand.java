package lowcrest.cli.sweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import lowcrest.cli.job.CanonicalOptions;
import lowcrest.cli.job.Outputs;
import lowcrest.lab.sweep.Checkpoint;
import lowcrest.lab.sweep.Shard;
import lowcrest.lab.sweep.SweepIdentity;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.report.Report;
import lowcrest.report.Table;
import picocli.CommandLine.Mixin;

/** A sweep that can be resumed, split into shards, and run on Slurm. */
abstract class ShardableCommand extends SweepCommand {
    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    /** Taken before {@link #prepare}, which may change the fields. */
    private Map<String, String> options = Map.of();

    /** Reads the options and their files, and gives any warnings. It writes nothing, so that {@code merge} may call it. */
    abstract Sweep<?> prepare(Outputs outputs) throws IOException;

    @Override
    public final Outcome run(Outputs outputs) throws IOException {
        options = CanonicalOptions.options(spec);
        cluster.check(spec);
        return run(prepare(outputs), outputs);
    }

    @Override
    public final boolean writesPage() {
        return cluster.shard(spec).isEmpty() && !cluster.noSubmit && super.writesPage();
    }

    /** The same however the sweep was run. */
    @Override
    public final String pageCommand() {
        return CanonicalOptions.command(spec.name(), options);
    }

    private <T> Outcome run(Sweep<T> sweep, Outputs outputs) throws IOException {
        Optional<Shard> shard = cluster.shard(spec);
        OptionalInt tasks = cluster.tasks(spec);
        if (shard.isEmpty() && tasks.isEmpty() && cluster.folder == null) {
            return runWhole(sweep, outputs);
        }
        SweepIdentity identity = CanonicalOptions.identity(this, options, outputs);
        Path folder = Objects.requireNonNullElse(cluster.folder, Path.of(identity.name()));
        Consumer<Table> writeCsv = outputs.stageTable(writesPage() ? csv.file : null);
        if (tasks.isPresent()) {
            sweep.rehearse(new Sweeper(threads));
            return new SlurmSweep(this, identity, folder, tasks.getAsInt()).run(sweep, writeCsv, outputs);
        } else if (!Files.exists(folder.resolve(shard.orElse(Shard.WHOLE).fileName()))) {
            sweep.rehearse(new Sweeper(threads)); // a refused sweep must leave no file to be in the way of its cure
        }
        Checkpoint checkpoint = Checkpoint.open(folder, identity, shard.orElse(Shard.WHOLE), cluster.margin);
        if (shard.isPresent() && checkpoint.wasFinished()) {
            return new Outcome(describe(shard.get(), checkpoint, true), Optional.empty());
        }
        warnOfMixed(checkpoint.platforms());
        Sweeper sweeper = new Sweeper(threads, checkpoint.ledger());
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
