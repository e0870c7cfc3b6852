package lowcrest.cli.sweep;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import lowcrest.fault.BadInput;

/** Slurm's own commands, as they are found on the path. */
final class Slurm {
    /** The state of a task that has ended, and is being cleared away. */
    static final String COMPLETING = "CG";

    /** Environment variables that would win over the script, or hide tasks from a listing. */
    private static final String OVERRIDES = "SQUEUE_.*|SBATCH_(JOB_NAME|ARRAY_INX|WAIT)";

    private Slurm() {}

    /** Returns the job's number. */
    static String submit(Path script) throws IOException {
        return run("sbatch refused the job", "sbatch", "--parsable", script.toString()).stream()
                .filter(line -> line.matches("\\d+(;.*)?"))
                .map(line -> line.replaceFirst(";.*", ""))
                .findFirst()
                .orElseThrow(() -> new IOException("sbatch gave no job number; look for the job with squeue"));
    }

    /** The state of each task that is in the queue under this name, such as {@code PD} or {@code R}. */
    static Map<Integer, String> queued(String jobName) throws IOException {
        Map<Integer, String> states = new TreeMap<>();
        for (String line : run(
                "cannot see Slurm's queue",
                "squeue",
                "--all",
                "--array",
                "--noheader",
                "--name=" + jobName,
                "--format=%K %t")) {
            if (line.matches("\\d{1,9} \\w+")) {
                String[] words = line.split(" ", -1);
                states.merge(Integer.parseInt(words[0]), words[1], (a, b) -> a.equals(COMPLETING) ? b : a);
            }
        }
        return states;
    }

    private static List<String> run(String failure, String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.matches(OVERRIDES));
        Process process;
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new BadInput(
                    "--slurm needs Slurm's " + command[0]
                            + ", which is not on the path; run this on a cluster's login node, or use --shard",
                    e);
        }
        process.getOutputStream().close();
        try (BufferedReader in = process.inputReader(Charset.defaultCharset())) {
            List<String> lines = in.lines()
                    .map(String::strip)
                    .filter(line -> !line.isEmpty())
                    .toList();
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException(failure + ": "
                        + lines.stream()
                                .map(line -> line.replaceFirst("^\\w+: (error: |fatal: )?", ""))
                                .limit(4)
                                .collect(Collectors.joining("; ")));
            }
            return lines;
        }
    }
}
