package lowcrest.api;

import java.util.List;

/** What a command would have printed, and how it ended. */
public final class CommandResult {
    private final int exitCode;
    private final String output;
    private final List<String> messages;

    CommandResult(int exitCode, String output, List<String> messages) {
        this.exitCode = exitCode;
        this.output = output;
        this.messages = messages;
    }

    /** Returns 0 if it is done, 1 if it ran and failed, 2 for bad usage or input, and 3 for a missing or lost radio. */
    public int exitCode() {
        return exitCode;
    }

    /** Returns its standard output: text, or with {@code --json} one object. */
    public String output() {
        return output;
    }

    /** Returns the lines of its standard error: warnings, and last the cause of a failure. */
    public List<String> messages() {
        return messages;
    }
}
