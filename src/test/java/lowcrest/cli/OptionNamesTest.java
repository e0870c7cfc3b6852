package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lowcrest.cli.job.Arguments;
import lowcrest.cli.job.Exit;
import lowcrest.cli.job.OptionNames;
import lowcrest.fault.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Below {@code cli} a refusal is a {@link BadInput} that names settings; only {@code cli} knows of options and exit codes. */
class OptionNamesTest {
    private static final Path SOURCES = Path.of("src/main/java/lowcrest");
    private static final Pattern STRING_OR_COMMENT =
            Pattern.compile("(?s)\"\"\".*?\"\"\"|'\\\\?\"'|\"(?:[^\"\\\\\\n]|\\\\.)*+\"|/\\*.*?\\*/|//[^\\n]*");
    private static final Pattern NAME = Pattern.compile("(?<![\\w-])--([a-z][a-z0-9-]*)|`([^`]*)`");

    @Test
    void belowTheCommandLineNoOptionHasDashesAndEachSettingIsReal() throws IOException {
        Set<String> options = Arguments.keysOf(Main.everyCommand());
        List<String> wrong = new ArrayList<>();
        List<Path> files;
        try (Stream<Path> all = Files.walk(SOURCES)) {
            files = all.filter(file -> Files.isRegularFile(file) && !file.startsWith(SOURCES.resolve("cli")))
                    .toList();
        }
        assertTrue(files.size() > 100);
        for (Path file : files) {
            STRING_OR_COMMENT
                    .matcher(Files.readString(file))
                    .results()
                    .filter(text -> !(file.startsWith(SOURCES.resolve("api"))
                            && text.group().startsWith("/**")))
                    .flatMap(text -> NAME.matcher(text.group()).results())
                    .filter(name -> name.group(1) == null
                            ? !options.containsAll(
                                    List.of(name.group(2).replaceAll("[()]", "").split("\\|")))
                            : options.contains(name.group(1)))
                    .forEach(name -> wrong.add(file + ": " + name.group()));
        }
        assertEquals(List.of(), wrong);
    }

    @Test
    void aSettingIsShownAsItsOptionAndTheUsersWordsAreKept() {
        String[] typed = {"analyze", "my `rate` file", "--csv=`gain` $1"};
        OptionNames names = new OptionNames(Main.commandLine(typed), List.of(typed));
        assertEquals(
                "my `rate` file, `gain` $1, a/`rate`.cs8 and `nothing`: give --rate, or lengthen --crossfade.",
                names.spell(
                        "my `rate` file, `gain` $1, a/`rate`.cs8 and `nothing`: give `rate`, or lengthen `crossfade`."));
    }

    @Test
    void aRefusalKeepsTheFilesNameAndNamesTheOption(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("at `rate` one"), new byte[4000]);
        StringWriter err = new StringWriter();
        String[] typed = {"analyze", file.toString()};
        assertEquals(2, Main.run(typed, new PrintWriter(new StringWriter()), new PrintWriter(err)));
        assertTrue(
                err.toString().contains(file + " does not say how its samples are stored; give --format"),
                err::toString);
    }

    @Test
    void onlyBadInputExitsAsTheUsersMistake() {
        StringWriter err = new StringWriter();
        assertEquals(2, Exit.explain(new BadInput("too long"), new PrintWriter(err)));
        assertEquals(2, Exit.explain(new InvalidPathException("a", "unmappable"), new PrintWriter(err)));
        assertEquals(
                List.of("lowcrest: too long", "lowcrest: unmappable: a"),
                err.toString().lines().toList());
        assertEquals(1, Exit.explain(new NumberFormatException("a bug"), new PrintWriter(err)));
        assertTrue(err.toString().contains("internal error"), err::toString);
    }
}
