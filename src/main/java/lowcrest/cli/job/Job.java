package lowcrest.cli.job;

import static lowcrest.config.Setting.Trait.FILE;
import static lowcrest.config.Setting.Trait.TABLE;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import lowcrest.config.AirOptions;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.MannerOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.Setting;
import lowcrest.config.SettingGroup;
import lowcrest.config.Values;
import lowcrest.fault.Log;
import lowcrest.modem.WaveformKind;
import lowcrest.recording.Recording;
import lowcrest.report.HtmlReport;
import lowcrest.report.JsonReport;
import lowcrest.report.Report;
import lowcrest.report.TextReport;
import lowcrest.station.Threading;
import lowcrest.waveform.Profile;
import org.apache.commons.io.function.IORunnable;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every command shares: its common options, its output files, and how its result is shown. */
public abstract class Job {
    /** A command's report, and why it failed if it did. */
    public record Outcome(Report report, Optional<String> failure) {
        public Outcome(Report report) {
            this(report, Optional.empty());
        }
    }

    @Spec
    public CommandSpec spec;

    private Values values;
    private DriveOptions drive;
    private Outputs.@Nullable Staged csv;

    /** The warnings so far; two radios or several steps may each give the same one. */
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    /** Takes the command's own settings, in the order of its help. Those of every command follow them. */
    protected Job(SettingGroup... settings) {
        SettingGroup own = SettingGroup.of(settings);
        values = Values.of(
                SettingGroup.of(
                        own.only(setting -> !setting.is(TABLE)),
                        RunOptions.JSON,
                        RunOptions.REPORT,
                        own.only(setting -> setting.is(TABLE)),
                        RunOptions.CONFIG,
                        RunOptions.SEED,
                        RunOptions.FORCE,
                        RunOptions.VERBOSE),
                Map.of());
        drive = new DriveOptions(values);
    }

    public abstract Outcome run(Outputs outputs) throws IOException;

    /** Takes the values of the settings from the parser, once it has run. */
    public final void readValues() {
        values = Arguments.values(spec, values.group());
        drive = new DriveOptions(values);
    }

    public final int execute() throws IOException {
        WaveformKind.requireAllLoaded();
        readValues();
        if (get(RunOptions.VERBOSE)) {
            Log.show();
        }
        try (Outputs outputs = new Outputs(get(RunOptions.FORCE))) {
            protectInputs(outputs);
            Outputs.Staged page =
                    !has(RunOptions.REPORT) || !writesPage() ? null : outputs.stage(get(RunOptions.REPORT));
            Outcome outcome = run(outputs);
            if (csv != null && writesPage()) {
                csv.keep(outcome.report().csv().toCsv());
            }
            if (page != null && writesPage()) {
                page.keep(HtmlReport.render(outcome.report(), pageCommand(), optionNames()::spell));
            }
            PrintWriter out =
                    outputs.isStandardOutputTaken() ? err() : spec.commandLine().getOut();
            if (get(RunOptions.JSON)) {
                JsonReport.print(outcome.report(), out, optionNames()::spell);
            } else {
                out.print(TextReport.render(outcome.report()));
            }
            if (out.checkError()) {
                throw new IOException("cannot write the result to standard output");
            }
            outcome.failure().ifPresent(this::say);
            return outcome.failure().isPresent() ? failureCode() : Exit.DONE;
        }
    }

    /** Keeps any output from replacing a file that a setting names. */
    public final void protectInputs(Outputs outputs) throws IOException {
        for (Setting<?> setting : values.group().settings()) {
            if (setting.is(FILE) && find(setting).isPresent()) {
                outputs.protect(Path.of(get(setting).toString()));
            }
        }
    }

    /** Checks now that the file of {@code --csv} can be written. After the run it gets the rows of {@link Report#csv()}. */
    public final void stageCsv(Outputs outputs) throws IOException {
        csv = has(RunOptions.CSV) ? outputs.stage(get(RunOptions.CSV)) : null;
    }

    /** Does work under a progress line, and returns its result. */
    public final <T, E extends Exception> T showing(Supplier<String> line, Progress.Work<T, E> work) throws E {
        return Progress.showing(err(), line, work);
    }

    /** Does work that has no result under a progress line. */
    public final void runShowing(Supplier<String> line, IORunnable work) throws IOException {
        showing(line, () -> {
            work.run();
            return work;
        });
    }

    /** Reads a recording under a progress line. A failure to read names the recording. */
    public final void reading(Recording recording, Supplier<String> line, IORunnable work) throws IOException {
        runShowing(line, () -> Uncheck.run(work, () -> "cannot read " + recording.name()));
    }

    /** Whether there is a result for {@code --report} and {@code --csv}. It is asked before the run, and again after it. */
    public boolean writesPage() {
        return true;
    }

    /** What the page says that it was made by. */
    public String pageCommand() {
        return typedCommand();
    }

    /** The exit code of an outcome that is a failure. */
    public int failureCode() {
        return Exit.FAILED;
    }

    public final PrintWriter err() {
        return spec.commandLine().getErr();
    }

    /** Returns what turns settings' names into options, for text that goes to a page or a file rather than the terminal. */
    public final OptionNames optionNames() {
        CommandLine root = spec.root().commandLine();
        return new OptionNames(root, root.getParseResult().originalArgs());
    }

    /** Tells the user something at once, on standard error. */
    public final void say(String news) {
        Exit.say(news, err());
    }

    public final void warn(String message) {
        if (warned.add(message)) {
            say("warning: " + message);
        }
    }

    /** Returns the command line, quoted for a shell and with the seed spelled out. */
    public final String typedCommand() {
        List<String> args = spec.root().commandLine().getParseResult().originalArgs();
        String words = args.stream().map(CanonicalOptions::quoted).collect(Collectors.joining(" "));
        return "lowcrest " + words + (values.isTyped(RunOptions.SEED) ? "" : " --seed " + seed());
    }

    public final Values values() {
        return values;
    }

    /** See {@link Values#get}. */
    public final <T> T get(Setting<T> setting) {
        return values.get(setting);
    }

    /** See {@link Values#find}. */
    public final <T> Optional<T> find(Setting<T> setting) {
        return values.find(setting);
    }

    /** See {@link Values#has}. */
    public final boolean has(Setting<?> setting) {
        return values.has(setting);
    }

    public final long seed() {
        return get(RunOptions.SEED);
    }

    public final Profile profile() throws IOException {
        return ProfileOptions.resolve(values);
    }

    public final Threading threading() {
        return Threading.of(get(RunOptions.WAIT_STRATEGY));
    }

    public final ModeOptions mode() {
        return new ModeOptions(values);
    }

    public final DriveOptions drive() {
        return drive;
    }

    public final AirOptions air() {
        return new AirOptions(values);
    }

    public final FeedbackOptions feedback() {
        return new FeedbackOptions(values);
    }

    public final MannerOptions manners() {
        return new MannerOptions(values);
    }

    public final RadioOptions hardware() {
        return new RadioOptions(values);
    }

    public final RecordingOptions recordings() {
        return new RecordingOptions(values);
    }
}
