package lowcrest.api;

import java.io.PrintWriter;
import java.io.StringWriter;
import lowcrest.cli.Main;

/** Runs the commands in this process. */
public final class Lowcrest {
    private Lowcrest() {}

    /**
     * Runs a command to its end, as in {@code run("papr", "--waveform", "wht", "--json")}. It does all that the command line would:
     * given a radio and a frequency it transmits, and the file name {@code -} is this process's standard input or output.
     */
    public static CommandResult run(String... arguments) {
        StringWriter output = new StringWriter();
        StringWriter messages = new StringWriter();
        int exitCode = Main.run(arguments.clone(), new PrintWriter(output), new PrintWriter(messages));
        return new CommandResult(
                exitCode, output.toString(), messages.toString().lines().toList());
    }
}
