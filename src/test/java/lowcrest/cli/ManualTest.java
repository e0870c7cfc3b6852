package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/**
 * The manual's commands and links work. {@code -Dmanual.full=true} runs the commands at full size, and on the emulated radios
 * where they name one; {@code -Dmanual.pages=PATTERN} picks pages. {@link ManualRules} lists what is changed or left out.
 */
@Tag("on-25")
class ManualTest {
    private static final Path CHECKOUT = Path.of("").toAbsolutePath();
    /** The shortened commands end before the optimising compiler, which the vector kernels need, would have paid. */
    private static final String BRIEF_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xmx512m";

    private static final Pattern LINK = Pattern.compile("\\]\\(([^)#:]*)(?:#([^)]*))?\\)");

    @Test
    void everyCommandParsesOrIsListedAsAnotherProgram() throws IOException {
        List<Executable> checks = new ArrayList<>();
        List<ShellCommand> all = new ArrayList<>();
        for (Manual.Script script : Manual.scripts(CHECKOUT)) {
            for (ShellCommand command : script.commands()) {
                String where = script.source() + ": " + command.text();
                String[] arguments = command.arguments().toArray(String[]::new);
                all.add(command);
                if (command.isLowcrest()) {
                    checks.add(() ->
                            assertDoesNotThrow(() -> Main.commandLine(arguments).parseArgs(arguments), where));
                } else {
                    checks.add(() -> assertTrue(
                            ManualRules.ruleFor(command)
                                    .filter(rule -> rule.treatment() == ManualRules.Treatment.NEVER)
                                    .isPresent(),
                            where + " is not run, and ManualRules does not say why"));
                }
            }
        }
        for (ManualRules.Rule rule : ManualRules.RULES) {
            checks.add(() -> assertTrue(all.stream().anyMatch(rule::matches), "no command needs " + rule));
        }
        assertAll(checks);
    }

    @Test
    @Timeout(value = 3, unit = TimeUnit.HOURS)
    @Tag("wall-clock")
    void theCommandsRun(@TempDir Path folder) throws IOException, InterruptedException {
        boolean full = Boolean.getBoolean("manual.full");
        Path work = Files.createDirectory(folder.resolve("work"));
        List<String> line = new ArrayList<>();
        if (full) {
            line.add(CHECKOUT.resolve("native/emulate").toString());
        }
        line.addAll(Run.java(
                ManualRunner.class,
                full ? EmulatedAir.LAUNCHED_JVM + " -Xmx2g" : BRIEF_JVM,
                "{} {} {} {}",
                CHECKOUT,
                Files.createDirectory(folder.resolve("stand-ins")),
                full,
                System.getProperty("manual.pages", ".")));
        Path ran = CHECKOUT.resolve("target/manual.log");
        Path failures = folder.resolve("failures");
        Process runner = new ProcessBuilder(line)
                .directory(work.toFile())
                .redirectOutput(ran.toFile())
                .redirectError(failures.toFile())
                .start();
        try {
            assertTrue(runner.waitFor(full ? 170 : 8, TimeUnit.MINUTES), "it hung after the last line of " + ran);
            assertEquals(0, runner.exitValue(), Files.readString(failures));
            assertFalse(Files.readString(ran).isEmpty(), "no command ran");
        } finally {
            runner.destroyForcibly().onExit().join();
        }
    }

    @Test
    void everyLinkLeadsToAFileAndAHeading() throws IOException {
        List<Executable> checks = new ArrayList<>();
        for (Path page : Manual.pages(CHECKOUT)) {
            LINK.matcher(prose(page))
                    .results()
                    .forEach(link -> checks.add(() -> {
                        String where = CHECKOUT.relativize(page) + ": " + link.group();
                        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                        assertTrue(Files.exists(target), where);
                        assertTrue(link.group(2) == null || anchors(target).contains(link.group(2)), where);
                    }));
        }
        assertFalse(checks.isEmpty());
        assertAll(checks);
    }

    private static String prose(Path page) throws IOException {
        return Files.readString(page).replaceAll("(?s)```.*?```", "");
    }

    /** As GitHub makes them: lower case, with hyphens for spaces and no other punctuation. */
    private static List<String> anchors(Path page) throws IOException {
        return prose(page)
                .lines()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N} _-]", "")
                        .replace(' ', '-'))
                .toList();
    }
}
