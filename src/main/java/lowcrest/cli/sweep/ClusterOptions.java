package lowcrest.cli.sweep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.fault.BadInput;
import lowcrest.lab.sweep.Shard;
import lowcrest.lab.sweep.ShardFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options that say where and in what parts a sweep runs. None of them changes its result. */
final class ClusterOptions {
    @Option(
            names = "--checkpoint",
            order = 81,
            paramLabel = "FOLDER",
            description =
                    "Keep the work here, so that the same command resumes it (default with --shard or --slurm: a folder named after the sweep).")
    @Nullable
    Path folder;

    @Option(
            names = "--shard",
            order = 82,
            paramLabel = "I/N",
            description = "Run only part I of N, counting from 1; 'lowcrest merge' joins the parts.")
    @Nullable
    String shard;

    @Option(
            names = "--shard-margin",
            order = 83,
            paramLabel = "X",
            description = "Run a shard to X times its usual share of errors, to leave merge less to do (default: 1).")
    double margin = 1;

    @Option(
            names = "--slurm",
            order = 84,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Run as a Slurm job array of N shards, wait, and merge. --threads asks for each task's CPUs.")
    @Nullable
    Integer tasks;

    @Option(
            names = "--sbatch",
            order = 85,
            paramLabel = "OPTIONS",
            description = "Long options for sbatch, as in --sbatch '--partition=short --time=2:00:00'.")
    List<String> sbatch = new ArrayList<>();

    @Option(names = "--no-submit", order = 86, description = "With --slurm, only write the job's script.")
    boolean noSubmit;

    void check(CommandSpec command) {
        if (!(margin >= ShardFile.LEAST_MARGIN && margin <= ShardFile.MOST_MARGIN)) {
            throw new BadInput("--shard-margin must be from 0.01 to a million, got " + margin);
        }
        if (shard(command).isPresent()) {
            ExclusiveOptions.refuseTyped(
                    command, List.of("--csv", "--report"), "needs the whole result; give it to 'lowcrest merge'");
        } else if (tasks(command).isEmpty()) {
            ExclusiveOptions.refuseTyped(command, List.of("--shard-margin"), "is for shards; add --shard or --slurm");
        }
        if (tasks(command).isEmpty()) {
            ExclusiveOptions.refuseTyped(
                    command, List.of("--sbatch", "--no-submit"), "is for a job array; add --slurm N");
            noSubmit = false;
        }
    }

    Optional<Shard> shard(CommandSpec command) {
        if (shard == null
                || !ExclusiveOptions.winner(command, "--shard", "--slurm").equals("--shard")) {
            return Optional.empty();
        } else if (!shard.matches("\\d{1,9}/\\d{1,9}")) {
            throw new BadInput("--shard takes I/N, such as 2/8; got '" + shard + "'");
        }
        String[] numbers = shard.split("/", -1);
        return Optional.of(new Shard(Integer.parseInt(numbers[0]), Integer.parseInt(numbers[1])));
    }

    OptionalInt tasks(CommandSpec command) {
        return tasks == null
                        || !ExclusiveOptions.winner(command, "--shard", "--slurm")
                                .equals("--slurm")
                ? OptionalInt.empty()
                : OptionalInt.of(new Shard(1, tasks).count());
    }
}
