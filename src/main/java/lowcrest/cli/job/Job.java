package lowcrest.cli.job;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import lowcrest.modem.WaveformKind;
import lowcrest.report.HtmlReport;
import lowcrest.report.JsonReport;
import lowcrest.report.Report;
import lowcrest.report.TextReport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command shares: its common options, its output files, and how its result is shown. */
public abstract class Job {
    /** A command's report, and why it failed if it did. */
    public record Outcome(Report report, Optional<String> failure) {}

    /** Of the keys of {@code --json} and the columns of {@code --csv}. Adding one does not change it. */
    private static final int RESULT_VERSION = 1;

    /** Options that may name a file to read, besides a command's main input. */
    private static final List<String> FILE_OPTIONS = List.of(
            "--config", "--profile", "--channel", "--key-file", "--pa", "--true-pa", "--dpd", "--score-on", "--floor");

    @Spec
    public CommandSpec spec;

    @Option(names = "--json", order = 90, description = "Print the result as one JSON object.")
    public boolean json;

    @Option(names = "--report", order = 91, paramLabel = "FILE.html", description = "Also write the result as a page.")
    public @Nullable Path reportFile;

    @Option(
            names = "--config",
            order = 93,
            paramLabel = "FILE.toml",
            description = "Take options from a file; those typed here win.")
    @Nullable
    Path configFile;

    @Option(names = "--seed", order = 94, paramLabel = "N", description = "Seeds everything random (default: 1).")
    public long seed = 1;

    @Option(names = "--force", order = 95, description = "Replace output files that exist.")
    public boolean force;

    /** The warnings so far; two radios or several steps may each give the same one. */
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    public abstract Outcome run(Outputs outputs) throws IOException;

    public final int execute() throws IOException {
        WaveformKind.requireAllLoaded();
        try (Outputs outputs = new Outputs(force)) {
            protectInputs(outputs);
            Outputs.Staged page = reportFile == null || !writesPage() ? null : outputs.stage(reportFile);
            Outcome outcome = run(outputs);
            if (page != null && writesPage()) {
                page.write(optionNames().spell(HtmlReport.render(outcome.report(), pageCommand())));
                page.keep();
            }
            PrintWriter out =
                    outputs.isStandardOutputTaken() ? err() : spec.commandLine().getOut();
            if (json) {
                outcome.report().value("result_version", RESULT_VERSION);
                printJson(outcome.report(), out);
            } else {
                out.print(TextReport.render(outcome.report()));
            }
            if (out.checkError()) {
                throw new IOException("cannot write the result to standard output");
            }
            outcome.failure().ifPresent(cause -> Exit.say(cause, err()));
            return outcome.failure().isPresent() ? failureCode() : Exit.DONE;
        }
    }

    public final void protectInputs(Outputs outputs) throws IOException {
        for (String option : FILE_OPTIONS) {
            Object value = spec.findOption(option) == null
                    ? null
                    : spec.findOption(option).getValue();
            if (value != null) {
                outputs.protect(Path.of(value.toString()));
            }
        }
    }

    /** Whether there is a result for {@code --report}. It is asked before the run, and again after it. */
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

    /** A command whose result may not fit in memory adds the rest here. */
    public void printJson(Report report, PrintWriter out) throws IOException {
        out.print(JsonReport.render(report));
    }

    public final PrintWriter err() {
        return spec.commandLine().getErr();
    }

    /** For text that reaches the user by another way than standard output and standard error, which spell it themselves. */
    public final OptionNames optionNames() {
        CommandLine root = spec.root().commandLine();
        return new OptionNames(root, root.getParseResult().originalArgs());
    }

    public final void warn(String message) {
        if (warned.add(message)) {
            Exit.say("warning: " + message, err());
        }
    }

    /** As a shell would take it, with the seed spelled out. */
    public final String typedCommand() {
        List<String> args = spec.root().commandLine().getParseResult().originalArgs();
        String words = args.stream().map(CanonicalOptions::quoted).collect(Collectors.joining(" "));
        return "lowcrest " + words + (ExclusiveOptions.typed(spec, "--seed") ? "" : " --seed " + seed);
    }
}
