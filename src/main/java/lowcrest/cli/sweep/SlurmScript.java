package lowcrest.cli.sweep;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.cli.Main;
import lowcrest.cli.job.CanonicalOptions;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.sweep.Shard;

/**
 * The batch script of a sweep's job array. Each task runs one shard, on the Java and the classes that are running now.
 *
 * @param sweepWords the command and its options
 * @param sbatchOptions given as they were typed, and kept as one directive each
 */
record SlurmScript(String jobName, Path folder, int count, List<String> sweepWords, List<String> sbatchOptions) {
    /** Options that users may not pass to sbatch, since the array is found in the queue by its name and task numbers. */
    private static final List<String> RESERVED =
            List.of("--array", "--job-name", "--wrap", "--wait", "--clusters", "--test-only");

    /** JVM options that tasks do not inherit: those that the launcher ties to this process's terminal, and those that open a port or a file of their own. */
    private static final String LOCAL_JVM_OPTIONS =
            "-Dlowcrest\\.(stderr|terminal)=.*|-XX:SharedArchiveFile=.*|-(agentlib|agentpath|javaagent):.*";

    SlurmScript {
        folder = folder.toAbsolutePath();
        if (folder.toString().matches("(?s).*[\\\\\\p{Cntrl}].*")) {
            throw new BadInput("Slurm cannot keep logs in " + folder
                    + ", whose name has a backslash or a line break; name another with --checkpoint");
        }
        // A config file's list comes joined by commas.
        sbatchOptions = sbatchOptions.stream()
                .flatMap(text -> Stream.of(text.strip().split("[,\\s]+(?=--)", -1)))
                .map(SlurmScript::directive)
                .toList();
    }

    Path file() {
        return folder.resolve("job.sh");
    }

    Path log(int task) {
        return folder.resolve("task-" + task + ".log");
    }

    String text(NavigableSet<Integer> tasks, double margin) {
        List<String> lines = new ArrayList<>(List.of("#!/bin/sh"));
        lines.add("#SBATCH --job-name=" + jobName);
        lines.add("#SBATCH --array=" + Shard.ranges(tasks));
        lines.add("#SBATCH --output=" + escaped(folder.toString().replace("%", "%%") + "/task-%a.log"));
        sbatchOptions.forEach(option -> lines.add("#SBATCH " + option));
        lines.add("cd " + CanonicalOptions.quoted(Path.of("").toAbsolutePath().toString()) + " || exit 1");
        lines.add("exec " + quoted(java(), " \\\n  ") + " \\");
        lines.add("  " + quoted(sweepWords, " ") + " \\");
        lines.add("  " + CanonicalOptions.quoted("--checkpoint=" + folder) + " --shard-margin=" + Units.exact(margin)
                + " \\");
        lines.add("  --shard=\"$SLURM_ARRAY_TASK_ID/" + count
                + "\" --threads=\"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}\"");
        return String.join("\n", lines) + "\n";
    }

    private static List<String> java() {
        List<String> words = new ArrayList<>();
        words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> !option.matches(LOCAL_JVM_OPTIONS))
                .forEach(words::add);
        words.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        return words;
    }

    private static String quoted(List<String> words, String between) {
        return words.stream().map(CanonicalOptions::quoted).collect(Collectors.joining(between));
    }

    private static String directive(String option) {
        if (!option.matches("--[a-z][a-z0-9-]*(=\\P{Cntrl}*)?")) {
            throw new BadInput(
                    "--sbatch takes long options, as in '--partition=short --time=2:00:00'; got '" + option + "'");
        }
        String[] parts = option.split("=", 2);
        if (RESERVED.contains(parts[0])) {
            throw new BadInput("--sbatch cannot take " + parts[0]
                    + ", since lowcrest must find its tasks in the queue; add --no-submit, and edit the script");
        }
        return parts.length == 1 ? option : parts[0] + "=" + escaped(parts[1]);
    }

    /** A directive is split at spaces and ends at a #, outside quotes. Nothing in it is expanded. */
    private static String escaped(String value) {
        return value.matches("[\\w./:=,+%@-]+")
                ? value
                : '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
