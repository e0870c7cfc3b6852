package lowcrest.cli;

import picocli.CommandLine.Model.CommandSpec;

/** Two options that say the same thing in different ways, so that only one may count. */
final class Rivals {
    private Rivals() {}

    static boolean typed(CommandSpec command, String option) {
        return command.commandLine().getParseResult().hasMatchedOption(option);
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
