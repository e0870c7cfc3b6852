package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.modem.WaveformKind;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the completion script for bash and zsh. The build runs it. */
final class Completion {
    /** Options whose values are only ever names. Any other completes to a file. */
    private static final Map<String, List<String>> NAMES = Map.of(
            "--waveform", WaveformKind.ALL.stream().map(WaveformKind::name).toList(),
            "--modulation",
                    Stream.of(Modulation.values()).map(Modulation::label).toList(),
            "--code", Stream.of(Code.values()).map(Code::label).toList());

    private Completion() {}

    public static void main(String[] args) throws IOException {
        Files.writeString(Path.of(args[0]), script());
    }

    static String script() {
        CommandLine root = Main.everyCommand();
        offerNames(root);
        return AutoComplete.bash("lowcrest", root);
    }

    private static void offerNames(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        for (OptionSpec option : List.copyOf(spec.options())) {
            List<String> names = NAMES.get(option.longestName());
            if (names != null) {
                spec.remove(option);
                // The script keeps each list under its option's label, so no two may share one.
                OptionSpec.Builder named = option.toBuilder().paramLabel(option.longestName());
                spec.addOption(named.completionCandidates(names).build());
            }
        }
        command.getSubcommands().values().forEach(Completion::offerNames);
    }
}
