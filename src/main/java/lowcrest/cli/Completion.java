package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the completion script for bash and zsh. The build runs it. */
final class Completion {
    private Completion() {}

    public static void main(String[] args) throws IOException {
        Files.writeString(Path.of(args[0]), script());
    }

    static String script() {
        CommandLine root = Main.everyCommand();
        labelByName(root);
        return AutoComplete.bash("lowcrest", root);
    }

    private static void labelByName(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        for (OptionSpec option : List.copyOf(spec.options())) {
            if (option.completionCandidates() != null) {
                spec.remove(option);
                // The script keeps each list under its option's label, so no two may share one.
                spec.addOption(
                        option.toBuilder().paramLabel(option.longestName()).build());
            }
        }
        command.getSubcommands().values().forEach(Completion::labelByName);
    }
}
