package lowcrest.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.Goldens;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.OptionNames;
import lowcrest.cli.job.Topic;
import lowcrest.config.Setting;
import picocli.CommandLine;

/** Writes docs/reference.md: the options from the commands' settings, and the keys from the golden lists that real runs are held to. */
final class Reference {
    private static final String INTRODUCTION = """
        # Options and JSON keys

        This page is generated: `ReferenceTest` fails when it is stale, and leaves a fresh one in `target/golden/reference.md`.
        [Commands](commands.md) defines the terms. A configuration file takes an option by its long name, with no dashes before it.
        """;

    private static final Pattern KEY = Pattern.compile("(.+?)(?: json)? \\.(\\S+)");

    private Reference() {}

    static String text() throws IOException {
        return INTRODUCTION + options() + keys();
    }

    /** Each command by its name, as it is typed. */
    static Map<String, Job> jobs() {
        Map<String, Job> jobs = new LinkedHashMap<>();
        addJobs(Main.everyCommand(), jobs);
        return jobs;
    }

    private static void addJobs(CommandLine command, Map<String, Job> jobs) {
        if (command.getCommandSpec().userObject() instanceof Job job) {
            jobs.put(command.getCommandSpec().qualifiedName().replace("lowcrest ", ""), job);
        }
        command.getSubcommands().values().forEach(child -> addJobs(child, jobs));
    }

    /** An option has a row for each way in which commands describe it. */
    private static String options() {
        Map<String, Job> jobs = jobs();
        Map<Topic, Map<String, List<String>>> topics = new EnumMap<>(Topic.class);
        jobs.forEach((name, job) -> job.values()
                .group()
                .settings()
                .forEach(setting -> topics.computeIfAbsent(Topic.of(setting), topic -> new TreeMap<>())
                        .computeIfAbsent(cells(setting, job), cells -> new ArrayList<>())
                        .add(name)));
        StringBuilder text = new StringBuilder();
        topics.forEach((topic, rows) -> {
            text.append("\n## " + topic.heading + "\n\n| Option | Meaning | Commands |\n|---|---|---|\n");
            rows.forEach((cells, names) -> text.append(
                    "| " + cells + " | " + (names.size() == jobs.size() ? "all" : String.join(", ", names)) + " |\n"));
        });
        return text.toString();
    }

    /** The table is in alphabetical order, so an alternative names the option that it follows in the help. */
    private static String cells(Setting<?> setting, Job job) {
        Setting<?> rival = job.values().group().only(setting::rivals).settings().get(0);
        String value = setting.label().isEmpty()
                ? ""
                : setting.bare().isPresent() ? " [" + setting.label() + "]" : " " + setting.label();
        String usage = setting.is(Setting.Trait.OPERAND)
                ? setting.label()
                : "--" + setting.name() + value
                        + setting.alias()
                                .map(alias -> (alias.length() == 1 ? ", -" : ", --") + alias)
                                .orElse("");
        String help = OptionNames.spellAll(setting.help()
                        .replaceFirst("^Or:", rival.equals(setting) ? "Or:" : "In place of " + rival + ":"))
                .replaceAll("[<*_]", "\\\\$0")
                .replace("\n", "<br>");
        return "`" + usage.replace("|", "\\|") + "` | " + help.replace("|", "\\|")
                + (setting.is(Setting.Trait.REQUIRED) ? " Required." : "");
    }

    private static String keys() throws IOException {
        Map<String, Set<String>> byCommand = new LinkedHashMap<>();
        jobs().keySet().forEach(name -> byCommand.put(name, new TreeSet<>()));
        for (String line : goldenKeys()) {
            Matcher key = KEY.matcher(line);
            if (key.matches() && byCommand.containsKey(key.group(1))) {
                byCommand.get(key.group(1)).add(key.group(2));
            }
        }
        StringBuilder text = new StringBuilder("""

        ## JSON keys

        These are the keys of `--json` that the tests hold; some come only with the options that they describe. Those in brackets belong to the object, or to each item of the list, before them.

        | Command | Keys |
        |---|---|
        """);
        byCommand.forEach((name, paths) -> text.append(
                "| `" + name + "` | " + (name.equals("merge") ? "Those of the sweep" : nested(paths, "")) + " |\n"));
        return text.toString();
    }

    private static List<String> goldenKeys() throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(Goldens.FOLDER.resolve("results-v1.txt")));
        for (Path file : files("keys")) {
            lines.addAll(Files.readAllLines(file));
        }
        for (Path file : files("pinned")) {
            String command = file.getFileName().toString().replaceFirst("[-.].*", "");
            lines.addAll(Goldens.keys(command + " ", new ObjectMapper().readTree(file.toFile())));
        }
        return lines;
    }

    private static List<Path> files(String folder) throws IOException {
        try (Stream<Path> files = Files.list(Goldens.FOLDER.resolve(folder))) {
            return files.toList();
        }
    }

    /** The keys directly under a prefix, each followed by its own. */
    private static String nested(Set<String> paths, String prefix) {
        return paths.stream()
                .filter(path -> path.startsWith(prefix) && path.indexOf('.', prefix.length()) < 0)
                .map(path -> {
                    String inner = nested(paths, path + ".") + nested(paths, path + "[].");
                    return "`" + path.substring(prefix.length()) + "`" + (inner.isEmpty() ? "" : " (" + inner + ")");
                })
                .collect(Collectors.joining(" "));
    }
}
