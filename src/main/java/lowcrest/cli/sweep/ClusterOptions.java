package lowcrest.cli.sweep;

import java.util.Optional;
import java.util.OptionalInt;
import lowcrest.config.RunOptions;
import lowcrest.config.SettingGroup;
import lowcrest.config.SweepOptions;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.lab.sweep.Shard;
import lowcrest.lab.sweep.ShardFile;

/** The options that say where and in what parts a sweep runs. None of them changes its result. */
record ClusterOptions(Values values) {

    static final SettingGroup ALL = SettingGroup.of(
            SweepOptions.CLUSTER,
            SweepOptions.SBATCH.help("Long options for sbatch, as in --sbatch '--partition=short --time=2:00:00'."));

    void check() {
        if (!(values.get(SweepOptions.SHARD_MARGIN) >= ShardFile.LEAST_MARGIN
                && values.get(SweepOptions.SHARD_MARGIN) <= ShardFile.MOST_MARGIN)) {
            throw new BadInput(
                    "--shard-margin must be from 0.01 to a million, got " + values.get(SweepOptions.SHARD_MARGIN));
        }
        if (shard().isPresent()) {
            values.refuseTyped(
                    "needs the whole result; give it to 'lowcrest merge'", RunOptions.CSV, RunOptions.REPORT);
        } else if (tasks().isEmpty()) {
            values.refuseTyped("is for shards; add --shard or --slurm", SweepOptions.SHARD_MARGIN);
        }
        if (tasks().isEmpty()) {
            values.refuseTyped("is for a job array; add --slurm N", SweepOptions.SBATCH, SweepOptions.NO_SUBMIT);
        }
    }

    Optional<Shard> shard() {
        if (!values.wins(SweepOptions.SHARD)) {
            return Optional.empty();
        } else if (!values.get(SweepOptions.SHARD).matches("\\d{1,9}/\\d{1,9}")) {
            throw new BadInput("--shard takes I/N, such as 2/8; got '" + values.get(SweepOptions.SHARD) + "'");
        }
        String[] numbers = values.get(SweepOptions.SHARD).split("/", -1);
        return Optional.of(new Shard(Integer.parseInt(numbers[0]), Integer.parseInt(numbers[1])));
    }

    OptionalInt tasks() {
        return values.wins(SweepOptions.SLURM)
                ? OptionalInt.of(new Shard(1, values.get(SweepOptions.SLURM)).count())
                : OptionalInt.empty();
    }

    /** Whether the job array's script is all that is to be written. */
    boolean onlyWritesScript() {
        return tasks().isPresent() && values.get(SweepOptions.NO_SUBMIT);
    }
}
