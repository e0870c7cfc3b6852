package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lowcrest.cli.ManualRules.Rule;
import lowcrest.cli.ManualRules.Treatment;
import lowcrest.dashboard.Http;

/**
 * Runs the manual's commands, all in this JVM. It is not the tests' own, because their paths count from the working folder,
 * which Java cannot change. Each command gets a line on stdout, and each failure one on stderr.
 */
final class ManualRunner {
    private static final int ENDLESS_S = 15;

    private final boolean full;
    private final StandIns standIns;
    private final List<FutureTask<Run>> background = new ArrayList<>();
    private int failures;

    private ManualRunner(Path checkout, Path store, boolean full) {
        this.full = full;
        standIns = new StandIns(
                checkout,
                store,
                full ? "--samples 65536" : Objects.requireNonNull(ManualRules.SMALLER.get("generate")));
    }

    /** Takes the checkout, the folder of the stand-ins, whether the check is full, and a pattern of the pages to run. */
    public static void main(String[] args) throws IOException {
        if (!Files.exists(Path.of("../stand-ins")) || !Files.isSameFile(Path.of("../stand-ins"), Path.of(args[1]))) {
            throw new IllegalStateException("this empties its working folder, so only ManualTest may start it");
        }
        Path checkout = Path.of(args[0]);
        ManualRunner runner = new ManualRunner(checkout, Path.of(args[1]), Boolean.parseBoolean(args[2]));
        for (Manual.Script script : Manual.scripts(checkout)) {
            if (Pattern.compile(args[3]).matcher(script.source()).find()) {
                runner.run(script);
            }
        }
        System.exit(runner.failures == 0 ? 0 : 1);
    }

    private void run(Manual.Script script) throws IOException {
        for (ShellCommand command : script.commands()) {
            Treatment treatment =
                    ManualRules.ruleFor(command).map(Rule::treatment).orElse(Treatment.AS_WRITTEN);
            if (command.isLowcrest() && treatment.runs(full)) {
                check(script.source() + ": " + command.text(), () -> run(command, treatment));
            }
        }
        for (FutureTask<Run> task : background) {
            check(script.source() + ": in the background", () -> assertDone(task.get(1, TimeUnit.MINUTES)));
        }
        background.clear();
        emptyWorkingFolder();
    }

    private interface Step {
        void run() throws IOException, InterruptedException, ExecutionException, TimeoutException;
    }

    private void check(String what, Step step) {
        long startNs = System.nanoTime();
        try {
            step.run();
        } catch (IOException | InterruptedException | ExecutionException | TimeoutException | AssertionError e) {
            failures++;
            System.err.println(what + "\n    " + String.valueOf(e.getMessage()).strip());
        }
        System.out.printf("%6d ms  %s%n", (System.nanoTime() - startNs) / 1_000_000, what);
    }

    private void run(ShellCommand command, Treatment treatment) throws IOException, InterruptedException {
        List<String> arguments = adapted(command.arguments());
        standIns.supply(arguments);
        if (treatment == Treatment.ENDLESS) {
            try (Serving serving = new Serving(String.join(" ", arguments).replace(" --live 0", "")).release()) {
                assertEquals(
                        false,
                        Http.get(serving.url, "/state").json().get("ended").asBoolean());
                assertDone(serving.stop());
            }
        } else if (treatment == Treatment.FULL_ENDLESS || command.inBackground()) {
            FutureTask<Run> task = new FutureTask<>(() -> Run.of(arguments));
            Thread thread = new Thread(task);
            thread.start();
            if (command.inBackground()) {
                background.add(task);
            } else {
                assertThrows(TimeoutException.class, () -> task.get(ENDLESS_S, TimeUnit.SECONDS), "it ended by itself");
                thread.interrupt();
                thread.join();
            }
        } else {
            assertDone(Run.of(arguments));
        }
    }

    /** A pipe becomes a file, a page gets a port that is free, and counts are lowered. */
    private List<String> adapted(List<String> written) {
        List<String> arguments = new ArrayList<>();
        for (String word : written) {
            String last = arguments.isEmpty() ? "" : arguments.get(arguments.size() - 1);
            if (word.equals("-")) {
                arguments.add(last.startsWith("-") ? "piped-on" : "piped");
            } else if (word.equals("--live")) {
                arguments.addAll(List.of("--live", "0"));
            } else if (!(word.matches("\\d+")
                    && arguments.lastIndexOf("--live") == arguments.size() - 2
                    && last.equals("0"))) {
                arguments.add(word);
            }
        }
        String line = String.join(" ", arguments) + " ";
        ManualRules.SMALLER.forEach((command, options) -> {
            if (!full && line.startsWith(command + " ")) {
                arguments.addAll(Run.words(options));
            }
        });
        return arguments;
    }

    private static void assertDone(Run run) {
        assertEquals(0, run.exit(), run.err());
    }

    private static void emptyWorkingFolder() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("").toAbsolutePath())) {
            for (Path file : files.skip(1).sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
