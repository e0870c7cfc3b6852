package lowcrest.fault;

/**
 * Refuses a setting, file, plug-in or argument that the user gave. Any other {@link IllegalArgumentException} is a bug in lowcrest.
 *
 * <p>The message is one line: the cause and, if there is one, the cure. It names a setting between backticks, as in "lengthen
 * `crossfade`", which the command line shows as its own option.
 */
public class BadInput extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public BadInput(String message) {
        super(message);
    }

    public BadInput(String message, Throwable cause) {
        super(message, cause);
    }
}
