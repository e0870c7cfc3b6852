package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;

/** The pages of the manual, and the commands that they and every {@code --help} show. */
final class Manual {
    private static final Pattern SHELL_BLOCK = Pattern.compile("(?ms)^ *```(?:sh|bash|shell)$(.*?)^ *```$");

    /** Commands that run in one folder, in order: those of a page, or one example of a help. */
    record Script(String source, List<ShellCommand> commands) {}

    private Manual() {}

    static List<Path> pages(Path checkout) throws IOException {
        List<Path> pages = new ArrayList<>();
        Stream.of("README.md", "captures/README.md", "native/README.md")
                .map(checkout::resolve)
                .forEach(pages::add);
        try (Stream<Path> files = Files.walk(checkout.resolve("docs"))) {
            files.filter(file -> file.toString().endsWith(".md")).sorted().forEach(pages::add);
        }
        return pages;
    }

    static List<Script> scripts(Path checkout) throws IOException {
        List<Script> scripts = new ArrayList<>();
        for (Path page : pages(checkout)) {
            StringBuilder text = new StringBuilder();
            Matcher block = SHELL_BLOCK.matcher(Files.readString(page).replace("\r", ""));
            while (block.find()) {
                text.append(block.group(1));
            }
            scripts.add(new Script(checkout.relativize(page).toString(), ShellCommand.read(text.toString())));
        }
        addExamples(Main.everyCommand(), scripts);
        return scripts;
    }

    /** The indented lines of the footer. Under "Example:" they are the steps of one; otherwise each stands alone. */
    private static void addExamples(CommandLine command, List<Script> scripts) {
        String footer =
                String.join("\n", command.getCommandSpec().usageMessage().footer());
        List<String> lines = ShellCommand.joinContinued(footer)
                .lines()
                .filter(line -> line.startsWith("  "))
                .toList();
        for (String example : footer.contains("Example:") ? List.of(String.join("\n", lines)) : lines) {
            scripts.add(new Script(command.getCommandSpec().qualifiedName() + " --help", ShellCommand.read(example)));
        }
        command.getSubcommands().values().forEach(child -> addExamples(child, scripts));
    }
}
