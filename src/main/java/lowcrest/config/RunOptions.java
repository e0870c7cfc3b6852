package lowcrest.config;

import static lowcrest.config.Setting.Trait.FILE;
import static lowcrest.config.Setting.Trait.INCIDENTAL;
import static lowcrest.config.Setting.Trait.TABLE;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import lowcrest.fault.BadInput;
import lowcrest.station.ring.Waiting;

/** The settings of a run as such: its seed, its threads, and where its results go. */
public final class RunOptions {
    public static final Setting<Boolean> JSON =
            Setting.flag("json", "Print the result as one JSON object.").with(INCIDENTAL);
    public static final Setting<Path> REPORT = Setting.path("report", "FILE.html", "Also write the result as a page.")
            .with(INCIDENTAL);
    public static final Setting<Path> CSV =
            Setting.path("csv", "FILE", "Also write the result's rows as CSV.").with(INCIDENTAL, TABLE);
    public static final Setting<Path> CONFIG = Setting.path(
                    "config", "FILE.toml", "Take options from a file; those typed here win.")
            .with(INCIDENTAL, FILE);
    public static final Setting<Long> SEED = Setting.of(
                    "seed", "N", Quantities::seed, "Seeds everything random (default: {}).")
            .usual(1);
    public static final Setting<Boolean> FORCE =
            Setting.flag("force", "Replace output files that exist.").with(INCIDENTAL);
    static final Setting<Path> LONG_OUTPUT = Setting.path("output", "REC", RecordingOptions.OUTPUT_HELP);
    public static final Setting<Boolean> VERBOSE = Setting.flag(
                    "verbose", "Log driver calls, changes of state and failures in full, on standard error.")
            .with(INCIDENTAL);
    public static final Setting<Path> OUTPUT = LONG_OUTPUT.alias("o");
    public static final Setting<Double> DURATION = Setting.seconds("duration", "Stop after so long (default: never).");
    public static final Setting<Integer> THREADS = Setting.count(
                    "threads", "Threads to run on (default: one a core). The numbers do not depend on it.")
            .usual(Runtime.getRuntime().availableProcessors())
            .with(INCIDENTAL);

    private static final List<String> WAITS = Stream.of(Waiting.values())
            .map(way -> way.name().toLowerCase(Locale.ROOT))
            .toList();
    public static final Setting<Waiting> WAIT_STRATEGY = Setting.of(
                    "wait-strategy",
                    "NAME",
                    text -> Parts.pick("wait strategy", text, Waiting.values()),
                    "How a stage waits: " + Parts.listed(WAITS, "blocking", "or") + ".")
            .usual("blocking")
            .choices(WAITS);

    public static final String USUAL_PORT = "7373";
    public static final Setting<Integer> LIVE = Setting.of(
                    "live",
                    "PORT",
                    RunOptions::port,
                    "Serve a live page and /metrics on 127.0.0.1, at this port (" + USUAL_PORT
                            + " if not given; 0 for any that is free).")
            .bare(USUAL_PORT);

    private RunOptions() {}

    private static int port(String text) {
        if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 65535) {
            throw new BadInput("'" + text + "' is not a port from 0 to 65535; a file goes before `live`");
        }
        return Integer.parseInt(text);
    }
}
