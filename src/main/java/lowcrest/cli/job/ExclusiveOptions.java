package lowcrest.cli.job;

import java.util.List;
import java.util.stream.Stream;
import lowcrest.fault.BadInput;
import picocli.CommandLine.Model.CommandSpec;

/** Options that cannot count together. */
public final class ExclusiveOptions {
    private ExclusiveOptions() {}

    public static boolean typed(CommandSpec command, String option) {
        return command.commandLine().getParseResult().hasMatchedOption(option);
    }

    /** A config file may hold options for other uses, but one that was typed must not go silently unused. */
    public static void refuseTyped(CommandSpec command, List<String> options, String why) {
        for (String option : options) {
            if (typed(command, option)) {
                throw new BadInput(option + " " + why);
            }
        }
    }

    /** The one that counts, or "". One that was typed beats those from a config file; otherwise two is an error. */
    public static String winner(CommandSpec command, String... options) {
        List<String> given =
                Stream.of(options).filter(option -> typed(command, option)).toList();
        if (given.isEmpty()) {
            given = Stream.of(options)
                    .filter(option -> command.findOption(option).getValue() != null)
                    .toList();
        }
        if (given.size() > 1) {
            throw new BadInput("give " + given.get(0) + " or " + given.get(1) + ", not both");
        }
        return given.isEmpty() ? "" : given.get(0);
    }
}
