package lowcrest.cli.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.cli.job.CanonicalOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.config.RunOptions;
import lowcrest.config.SweepOptions;
import lowcrest.io.AtomicFile;
import lowcrest.io.Units;
import lowcrest.lab.sweep.Checkpoint;
import lowcrest.lab.sweep.Shard;
import lowcrest.lab.sweep.ShardSet;
import lowcrest.lab.sweep.SweepIdentity;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.report.Report;

/**
 * Runs a sweep as a job array, and merges it. All that it knows is in the shards' files and in Slurm's queue, so it can be stopped
 * and run again at any time: it submits the tasks that are neither finished nor queued.
 */
final class SlurmSweep {
    private static final long LEAST_POLL_MS = 500;
    private static final long MOST_POLL_MS = 30_000;

    /** A busy controller fails to answer now and then. */
    private static final int MOST_FAILED_POLLS = 5;

    private final ShardableCommand command;
    private final SweepIdentity sweep;
    private final Path folder;
    private final int count;
    private final String jobName;
    private final SlurmScript script;
    private final CountDownLatch interrupted = new CountDownLatch(1);
    private double margin;

    SlurmSweep(ShardableCommand command, SweepIdentity sweep, Path folder, int count) throws IOException {
        this.command = command;
        this.sweep = sweep;
        this.folder = folder;
        this.count = count;
        margin = command.get(SweepOptions.SHARD_MARGIN);
        jobName = "lowcrest-" + sweep.command() + "-"
                + SweepIdentity.brief(
                        sweep.name() + " " + count + folder.toFile().getCanonicalPath());
        List<String> words = new ArrayList<>(List.of(sweep.command()));
        words.addAll(CanonicalOptions.typed(command.values()));
        List<String> sbatch = new ArrayList<>(command.values().all(SweepOptions.SBATCH));
        if (command.values().isTyped(RunOptions.THREADS)) {
            sbatch.add(0, "--cpus-per-task=" + command.get(RunOptions.THREADS));
        }
        script = new SlurmScript(jobName, folder, count, words, sbatch);
    }

    Job.Outcome run(SweepCommand.Sweep<?> work, Outputs outputs) throws IOException {
        if (command.onlyWritesScript()) {
            return new Job.Outcome(writeOnly());
        }
        outputs.finishOnInterrupt(interrupted::countDown);
        while (true) {
            runTasks();
            NavigableSet<Integer> unfinished = unfinished();
            if (interrupted.getCount() == 0) {
                return command.postpone(
                        state(unfinished),
                        "stopped waiting, but the tasks go on; the same command waits again and merges, and 'scancel --name "
                                + jobName + "' ends them");
            } else if (!unfinished.isEmpty()) {
                return command.postpone(state(unfinished), whyUnfinished(unfinished));
            }
            ShardSet shards = ShardSet.read(
                    shards().map(shard -> folder.resolve(shard.fileName())).toList());
            OptionalDouble better = shards.betterMargin(work.rehearse(new Sweeper(1, shards.ledger())));
            if (better.isEmpty()) {
                return command.runMerged(work, shards, outputs);
            }
            margin = better.getAsDouble();
            command.say("the tasks stopped short of the errors wanted, so they go on to --shard-margin "
                    + Units.exact(margin));
        }
    }

    private Report writeOnly() throws IOException {
        NavigableSet<Integer> unfinished = unfinished();
        Report report = state(unfinished);
        if (!unfinished.isEmpty()) {
            writeScript(unfinished);
            report.value("script", script.file().toString())
                    .line(
                            "to submit",
                            "sbatch " + CanonicalOptions.quoted(script.file().toString()));
        }
        return report.line("to merge", "lowcrest merge " + CanonicalOptions.quoted(folder.toString()));
    }

    /** Submits what is due, and waits until the queue holds none of the sweep. */
    private void runTasks() throws IOException {
        // The queue is read before the files, so a task that has left it has also finished writing.
        Map<Integer, String> queued = Slurm.queued(jobName);
        queued.values().removeIf(Slurm.COMPLETING::equals);
        NavigableSet<Integer> due = unfinished();
        if (due.isEmpty()) {
            return;
        }
        due.removeAll(queued.keySet());
        if (!queued.isEmpty()) {
            command.say("already in the queue: " + tasks(new TreeSet<>(queued.keySet())));
        }
        if (!due.isEmpty() && interrupted.getCount() > 0) {
            writeScript(due);
            command.say(
                    "submitted " + tasks(due) + " as job " + Slurm.submit(script.file()) + ", working in " + folder);
        }
        AtomicReference<String> progress = new AtomicReference<>("");
        command.runShowing(progress::get, () -> await(progress));
    }

    private void await(AtomicReference<String> progress) throws IOException {
        long waitedMs = 0;
        int failures = 0;
        try {
            for (long pollMs = LEAST_POLL_MS; !interrupted.await(pollMs, TimeUnit.MILLISECONDS); ) {
                try {
                    Collection<String> states = Slurm.queued(jobName).values();
                    if (states.isEmpty()) {
                        break;
                    }
                    progress.set(Units.count(states.size(), "task") + " left, " + Collections.frequency(states, "R")
                            + " running");
                    failures = 0;
                } catch (IOException e) {
                    if (++failures == MOST_FAILED_POLLS) {
                        throw new IOException(
                                e.getMessage() + "; the tasks go on, and the same command waits again", e);
                    }
                }
                waitedMs += pollMs;
                pollMs = Math.max(LEAST_POLL_MS, Math.min(MOST_POLL_MS, waitedMs / 10));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            interrupted.countDown();
        }
    }

    /** Lists the unfinished tasks. It creates missing checkpoints, so that a task refuses inputs that change while it waits. */
    private NavigableSet<Integer> unfinished() throws IOException {
        NavigableSet<Integer> unfinished = new TreeSet<>();
        for (Shard shard : shards().toList()) {
            if (!Checkpoint.open(folder, sweep, shard, margin).wasFinished()) {
                unfinished.add(shard.number());
            }
        }
        return unfinished;
    }

    private void writeScript(NavigableSet<Integer> tasks) throws IOException {
        Charset names = Charset.forName(System.getProperty("native.encoding"));
        AtomicFile.clearLeftovers(script.file());
        AtomicFile.write(script.file(), script.text(tasks, margin).getBytes(names));
    }

    private String whyUnfinished(NavigableSet<Integer> unfinished) {
        Path log = script.log(unfinished.first());
        String lastWords;
        try (Stream<String> lines = Files.lines(log, StandardCharsets.ISO_8859_1)) {
            lastWords = lines.filter(line -> line.matches("(?i).*(error|lowcrest: (?!warning|stopped)|not found).*"))
                    .reduce((earlier, later) -> later)
                    .map(line -> log + " says \"" + line.strip() + "\"")
                    .orElse("see " + log);
        } catch (IOException | UncheckedIOException e) {
            lastWords = "there is no " + log + ", so it never started, or the nodes do not share that folder";
        }
        return tasks(unfinished) + " ended unfinished (" + lastWords + "); the same command resumes "
                + (unfinished.size() > 1 ? "them" : "it");
    }

    private Report state(NavigableSet<Integer> unfinished) {
        return new Report((count - unfinished.size()) + " of " + Units.count(count, "task") + " finished.")
                .value("shards", count)
                .value("unfinished", List.copyOf(unfinished))
                .value("folder", folder.toString())
                .value("job_name", jobName)
                .value("interrupted", interrupted.getCount() == 0);
    }

    private String tasks(NavigableSet<Integer> numbers) {
        return (numbers.size() > 1 ? "tasks " : "task ") + Shard.ranges(numbers) + " of " + count;
    }

    private Stream<Shard> shards() {
        return IntStream.rangeClosed(1, count).mapToObj(number -> new Shard(number, count));
    }
}
