package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lowcrest.Goldens;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Names that scripts rely on. More may come, but none may go. */
@Tag("on-17")
class KeptNamesTest {
    /** Finds the value in "(default: 8M)", and in "awgn (default)". A default that is told in words is left out. */
    private static final Pattern STATED_DEFAULT =
            Pattern.compile("\\(default[^:()]*: ([^\\s;)]+?)(?:[;)]|[,:] )|([^\\s(]+) \\((?:the )?default[,;)]");

    private final List<String> names = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void commandsAndOptions() throws IOException {
        addOptions(Main.everyCommand());
        Goldens.assertKept("commands.txt", names);
    }

    @Test
    void labelsAritiesAndDefaultsOfOptions() throws IOException {
        addDeclarations(Main.everyCommand());
        Goldens.assertKept("options.txt", names);
    }

    @Test
    void keysAndColumnsOfResults() throws IOException {
        addResult("papr --blocks 100 --threads 1");
        addResult("ber --ebn0 3 --max-bits 2000 --threads 1");
        addResult("per --snr 12 --frames 2 --frame-bytes 50 --threads 1");
        addResult(
                "link captures/message.txt --pa rapp -o {} --record {}",
                folder.resolve("copy"),
                folder.resolve("heard"));
        addResult("measure --radio src/test/resources/golden/measure-v1");
        Run.of("receive --radio {} -o {} --annotate --json", folder.resolve("heard"), folder.resolve("again"))
                .done();
        names.addAll(Goldens.keys(
                "sigmf ",
                new ObjectMapper().readTree(folder.resolve("heard.sigmf-meta").toFile())));
        Goldens.assertKept("results-v1.txt", names);
    }

    private void addOptions(CommandLine command) {
        String name = command.getCommandSpec().qualifiedName();
        command.getCommandSpec().optionsMap().keySet().forEach(option -> names.add(name + " " + option));
        command.getSubcommands().values().forEach(this::addOptions);
    }

    private void addDeclarations(CommandLine command) {
        for (ArgSpec argument : command.getCommandSpec().args()) {
            String name = command.getCommandSpec().qualifiedName() + " "
                    + (argument instanceof OptionSpec option ? String.join("|", option.names()) : "positional");
            String value = argument.arity().max() == 0 ? "flag" : argument.paramLabel() + " " + argument.arity();
            names.add(name + " " + value + (argument.required() ? " required" : ""));
            Matcher stated = STATED_DEFAULT.matcher(String.join(" ", argument.description()));
            if (stated.find()) {
                names.add(name + " default " + Objects.requireNonNullElse(stated.group(1), stated.group(2)));
            }
        }
        command.getSubcommands().values().forEach(this::addDeclarations);
    }

    private void addResult(String command, Object... values) throws IOException {
        String name = command.substring(0, command.indexOf(' '));
        Path csv = folder.resolve(name + ".csv");
        JsonNode result = Run.of(
                        command + " --json --csv {}",
                        Stream.concat(Stream.of(values), Stream.of(csv)).toArray())
                .done();
        assertEquals(1, result.path("result_version").asInt());
        names.addAll(Goldens.keys(name + " json ", result));
        String[] columns = Files.readAllLines(csv).get(0).split(",", -1);
        for (int n = 0; n < columns.length; n++) {
            names.add(name + " csv " + (n + 1) + " " + columns[n]);
        }
    }
}
