package lowcrest.cli.job;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.cli.Main;
import lowcrest.config.PartSpec;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.sweep.Digests;
import lowcrest.lab.sweep.SweepIdentity;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The options that decide a sweep's result, in one spelling whether they were typed or came from a file. */
public final class CanonicalOptions {
    /** Every other option counts, so a new one is never overlooked. */
    private static final Set<String> INCIDENTAL = Set.of(
            "--help",
            "--version",
            "--json",
            "--report",
            "--csv",
            "--config",
            "--force",
            "--threads",
            "--checkpoint",
            "--shard",
            "--shard-margin",
            "--slurm",
            "--sbatch",
            "--no-submit");

    /** One of these that is typed silences the others in a config file; see {@link ExclusiveOptions#winner}. */
    private static final List<List<String>> RIVALS =
            List.of(List.of("--esn0", "--ebn0", "--snr", "--peak-snr"), List.of("--aclr", "--backoff", "--ibo"));

    private CanonicalOptions() {}

    public static boolean decides(OptionSpec option) {
        return !INCIDENTAL.contains(option.longestName());
    }

    /** By name without the dashes. Of those that are as by default, only the seed is given. */
    public static Map<String, String> options(CommandSpec command) {
        Map<String, String> options = new TreeMap<>();
        for (OptionSpec option : command.options()) {
            String name = option.longestName();
            Object value = decides(option) && !isSilenced(command, name) ? option.getValue() : null;
            if (value != null && (name.equals("--seed") || !value.equals(option.initialValue()))) {
                options.put(name.substring(2), spelled(value));
            }
        }
        return options;
    }

    /** Those that were typed, as they were, for another process to be given. */
    public static List<String> typed(CommandSpec command) {
        return command.commandLine().getParseResult().matchedOptionsSet().stream()
                .filter(option -> decides(option) || option.longestName().equals(ConfigFile.OPTION))
                .flatMap(option ->
                        option.originalStringValues().stream().map(value -> option.longestName() + "=" + value))
                .toList();
    }

    /** Call it once the sweep is prepared, and so has named all its input files. */
    public static SweepIdentity identity(Job job, Map<String, String> options, Outputs outputs) throws IOException {
        refuseStreams(options);
        Map<String, String> inputs = new TreeMap<>();
        for (Path file : outputs.inputs()) {
            if (!file.equals(job.configFile) && Files.exists(file) && !Files.isDirectory(file)) {
                inputs.put(file.toString(), digest(file));
            }
        }
        return new SweepIdentity(Main.version(), job.spec.name(), options, inputs);
    }

    public static String digest(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw notRepeatable(file.toString());
        }
        return Digests.of(file);
    }

    /** A value may be a list of files, or a file with settings after it. */
    public static void refuseStreams(Map<String, String> options) {
        for (String value : options.values()) {
            Stream.concat(Stream.of(value, value.replaceFirst(":[^:]*$", "")), PartSpec.split(value).stream())
                    .map(File::new)
                    .filter(file ->
                            file.getPath().equals("-") || (file.exists() && !file.isFile() && !file.isDirectory()))
                    .findFirst()
                    .ifPresent(file -> {
                        throw notRepeatable(file.getPath());
                    });
        }
    }

    private static BadInput notRepeatable(String name) {
        return new BadInput("'" + name + "' cannot be read again, as a sweep in parts needs; save it as a file");
    }

    public static String command(String name, Map<String, String> options) {
        return options.entrySet().stream()
                .map(option -> " --" + option.getKey() + " " + quoted(option.getValue()))
                .collect(Collectors.joining("", "lowcrest " + name, ""));
    }

    /** As a POSIX shell would take it. */
    public static String quoted(String word) {
        return word.matches("[\\w./:=,+%@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    private static boolean isSilenced(CommandSpec command, String option) {
        return !ExclusiveOptions.typed(command, option)
                && RIVALS.stream()
                        .filter(group -> group.contains(option))
                        .flatMap(List::stream)
                        .anyMatch(rival -> ExclusiveOptions.typed(command, rival));
    }

    private static String spelled(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(String::valueOf).collect(Collectors.joining(","));
        } else if (value instanceof Double number) {
            return Double.isFinite(number) ? Units.exact(number) : number > 0 ? "inf" : "-inf";
        }
        return value.toString();
    }
}
