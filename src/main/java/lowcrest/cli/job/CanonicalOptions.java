package lowcrest.cli.job;

import static lowcrest.config.Setting.Trait.INCIDENTAL;
import static lowcrest.config.Setting.Trait.REPEATED;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import lowcrest.cli.Main;
import lowcrest.config.PartSpec;
import lowcrest.config.RunOptions;
import lowcrest.config.Setting;
import lowcrest.config.SettingGroup;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.sweep.SweepIdentity;
import org.apache.commons.codec.digest.DigestUtils;

/** The options that decide a sweep's result, in one spelling whether they were typed or came from a file. */
public final class CanonicalOptions {
    private CanonicalOptions() {}

    /**
     * Returns the deciding options by name, without those at their default, but always with the seed. A setting counts unless it is
     * marked incidental, so a new one is never overlooked.
     */
    public static Map<String, String> options(Values values) {
        Map<String, String> options = new TreeMap<>(
                Map.of(RunOptions.SEED.name(), values.get(RunOptions.SEED).toString()));
        for (Setting<?> setting : values.group().settings()) {
            if (setting.is(INCIDENTAL) || !values.has(setting) || values.isOverruled(setting)) {
                continue;
            }
            if (setting.is(REPEATED)) {
                options.put(
                        setting.name(),
                        values.all(setting).stream().map(String::valueOf).collect(Collectors.joining(",")));
            } else if (!values.find(setting).equals(setting.usual().map(setting::parse))) {
                options.put(setting.name(), spelled(values.get(setting)));
            }
        }
        return options;
    }

    /** Returns the deciding options as they were typed, to pass to another process. */
    public static List<String> typed(Values values) {
        Set<String> passed = SettingGroup.of(values.group().only(setting -> !setting.is(INCIDENTAL)), RunOptions.CONFIG)
                .names();
        return values.typed().entrySet().stream()
                .filter(option -> passed.contains(option.getKey()))
                .flatMap(option -> option.getValue().stream().map(text -> "--" + option.getKey() + "=" + text))
                .toList();
    }

    /** Identifies a sweep by its options and its inputs' digests. The sweep must be prepared, so that all inputs are known. */
    public static SweepIdentity identity(Job job, Outputs outputs) throws IOException {
        Map<String, String> options = options(job.values());
        refuseStreams(options);
        Map<String, String> inputs = new TreeMap<>();
        for (Path file : outputs.inputs()) {
            if (!job.find(RunOptions.CONFIG).equals(Optional.of(file))
                    && Files.exists(file)
                    && !Files.isDirectory(file)) {
                inputs.put(file.toString(), digest(file));
            }
        }
        return new SweepIdentity(Main.version(), job.spec.name(), options, inputs);
    }

    public static String digest(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw notRepeatable(file.toString());
        }
        return new DigestUtils(DigestUtils.getSha256Digest()).digestAsHex(file);
    }

    /** Refuses options that name a pipe or a device. A value may be a list of files, or a file with settings after it. */
    public static void refuseStreams(Map<String, String> options) {
        for (String value : options.values()) {
            List<String> names = new ArrayList<>(List.of(value, value.replaceFirst(":[^:]*$", "")));
            names.addAll(PartSpec.split(value));
            for (String name : names) {
                File file = new File(name);
                if (file.getPath().equals("-") || (file.exists() && !file.isFile() && !file.isDirectory())) {
                    throw notRepeatable(file.getPath());
                }
            }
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

    /** Quotes a word for a POSIX shell, if it needs that. */
    public static String quoted(String word) {
        return word.matches("[\\w./:=,+%@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    private static String spelled(Object value) {
        if (value instanceof Double number) {
            return Double.isFinite(number) ? Units.exact(number) : number > 0 ? "inf" : "-inf";
        }
        return value.toString();
    }
}
