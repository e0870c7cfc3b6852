package lowcrest.cli;

import java.util.List;
import picocli.CommandLine.Model.CommandSpec;

/** Options that cannot count together. */
final class Rivals {
    private Rivals() {}

    static boolean typed(CommandSpec command, String option) {
        return command.commandLine().getParseResult().hasMatchedOption(option);
    }

    /** A config file may hold options for other uses, but one that was typed must not go silently unused. */
    static void refuseTyped(CommandSpec command, List<String> options, String why) {
        for (String option : options) {
            if (typed(command, option)) {
                throw new IllegalArgumentException(option + " " + why);
            }
        }
    }

    /** Whether the second counts. One that was typed beats one from a config file; otherwise both is an error. */
    static boolean secondWins(CommandSpec command, String first, String second) {
        boolean hasFirst = command.findOption(first).getValue() != null;
        boolean hasSecond = command.findOption(second).getValue() != null;
        if (hasFirst && hasSecond && typed(command, first) == typed(command, second)) {
            throw new IllegalArgumentException("give " + first + " or " + second + ", not both");
        }
        return hasSecond && !(hasFirst && typed(command, first));
    }
}
