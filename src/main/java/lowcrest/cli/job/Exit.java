package lowcrest.cli.job;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import lowcrest.config.Spelling;
import lowcrest.fault.BadInput;
import lowcrest.fault.Bug;
import lowcrest.fault.Log;
import lowcrest.lab.measure.Conductor;
import lowcrest.lab.pa.Rig;
import lowcrest.link.manners.ChannelBusy;
import lowcrest.radio.RadioException;
import lowcrest.report.TextReport;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Exit codes, and the one line that explains a failure. */
public final class Exit {
    public static final int DONE = 0;
    public static final int FAILED = 1;
    public static final int BAD_INPUT = 2;
    static final int NO_RADIO = 3;

    private Exit() {}

    /** A message may quote input of any length, so a long one loses its middle. */
    public static void say(String message, PrintWriter err) {
        int end = message.length();
        String cut = end > 1000 ? message.substring(0, 300) + " ... " + message.substring(end - 300) : message;
        err.println("lowcrest: " + TextReport.printable(cut));
    }

    /** A file that cannot be opened is bad input; one that fails once a run is under way is a failed run. */
    public static int explain(Throwable failure, PrintWriter err) {
        Log.of(Exit.class).debug("the run failed", failure);
        if (failure instanceof ParameterException usage) {
            Throwable cause = usage.getCause();
            if (cause instanceof RuntimeException
                    && !(cause instanceof CommandLine.PicocliException)
                    && !isBadInput(cause)) {
                return explain(cause, err);
            }
            say(describe(usage), err);
            return BAD_INPUT;
        } else if (isBadInput(failure)) {
            say(String.valueOf(failure.getMessage()), err);
            return BAD_INPUT;
        } else if (failure instanceof RadioException) {
            say(String.valueOf(failure.getMessage()), err);
            return NO_RADIO;
        } else if (failure instanceof FileSystemException file) {
            say(describe(file), err);
            return BAD_INPUT;
        } else if (failure instanceof UncheckedIOException io) {
            say(
                    io.getMessage() + ": "
                            + Objects.requireNonNullElse(io.getCause(), io).getMessage(),
                    err);
        } else if (failure instanceof IOException
                || failure instanceof Rig.Failure
                || failure instanceof ChannelBusy
                || failure instanceof Conductor.Unanswered) {
            say(Objects.requireNonNullElse(failure.getMessage(), failure.toString()), err);
        } else if (failure instanceof OutOfMemoryError || failure.getCause() instanceof OutOfMemoryError) {
            say("out of memory; give Java more, as in JAVA_OPTS=-Xmx512m", err);
        } else {
            Throwable origin = failure instanceof Bug ? Objects.requireNonNull(failure.getCause()) : failure;
            StackTraceElement[] trace = origin.getStackTrace();
            say("internal error, please report it: " + origin + (trace.length == 0 ? "" : " at " + trace[0]), err);
        }
        return FAILED;
    }

    /** Every path is made from a name that the user gave, so one that the file system cannot spell is theirs too. */
    private static boolean isBadInput(Throwable failure) {
        return failure instanceof BadInput || failure instanceof InvalidPathException;
    }

    private static String describe(FileSystemException failure) {
        String cause = failure instanceof NoSuchFileException
                ? "no such file or folder"
                : failure instanceof AccessDeniedException ? "permission denied" : failure.getReason();
        return failure.getFile() + ": " + cause;
    }

    private static String describe(ParameterException failure) {
        CommandSpec command = failure.getCommandLine().getCommandSpec();
        String message = String.valueOf(failure.getMessage());
        if (failure instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0).replaceFirst("=.*", "");
            if (word.startsWith("-")) {
                message = "unknown option " + word
                        + Spelling.suggestion(word, command.optionsMap().keySet());
            } else if (!command.subcommands().isEmpty()) {
                message = "unknown command '" + word + "'"
                        + Spelling.suggestion(word, command.subcommands().keySet());
            }
        } else if (command.defaultValueProvider() instanceof Arguments.Defaults config
                && failure.getArgSpec() instanceof OptionSpec option
                && Objects.equals(config.defaultValue(option), failure.getValue())) {
            return config.file().name() + ": " + message;
        }
        return message + " (see '" + command.qualifiedName() + " --help')";
    }
}
