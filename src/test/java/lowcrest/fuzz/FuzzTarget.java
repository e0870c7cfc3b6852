package lowcrest.fuzz;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import lowcrest.fault.BadInput;

/** One parser, as the fuzzer and the replaying test see it. It knows nothing of Jazzer. */
public interface FuzzTarget {
    /** Inputs that {@link #read} accepts. */
    List<byte[]> seeds() throws IOException;

    /** The format's own words, parted by spaces, for the fuzzer to insert. */
    String words();

    /** Parses the input and uses the result a little. Returns false, or throws a refusal, if it is not accepted. */
    boolean read(byte[] input) throws IOException;

    /** Bytes from the air are dropped in silence, so there even a well-worded exception is a fault. */
    default boolean mayRefuseAloud() {
        return true;
    }

    /** Jazzer's options for it. Signal processing is left without counters, which would slow it many times. */
    default List<String> options() {
        return List.of(
                "--instrumentation_includes=lowcrest.**",
                "--instrumentation_excludes=lowcrest.dsp.**",
                "-max_len=20000");
    }

    /** Reads the input, and lets out any failure but a refusal that lowcrest itself worded. */
    default boolean survive(byte[] input) throws IOException {
        try {
            return read(input);
        } catch (BadInput e) {
            if (mayRefuseAloud() && isRefusal(e)) {
                return false;
            }
            throw e;
        }
    }

    /** An input whose first byte chooses among a target's ways of reading. */
    static byte[] input(int choice, byte[] contents) {
        byte[] input = new byte[1 + contents.length];
        input[0] = (byte) choice;
        System.arraycopy(contents, 0, input, 1, contents.length);
        return input;
    }

    static byte[] input(int choice, String text) {
        return input(choice, text.getBytes(StandardCharsets.UTF_8));
    }

    static int choice(byte[] input, int choices) {
        return input.length == 0 ? 0 : Byte.toUnsignedInt(input[0]) % choices;
    }

    static byte[] contents(byte[] input) {
        return Arrays.copyOfRange(input, Math.min(1, input.length), input.length);
    }

    static byte[] golden(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(FuzzTarget.class.getResourceAsStream("/golden/" + name), name)) {
            return in.readAllBytes();
        }
    }

    static void check(boolean holds, String what) {
        if (!holds) {
            throw new AssertionError(what);
        }
    }

    /** A library's exception is none, even when it is passed on inside one of ours. */
    private static boolean isRefusal(Throwable e) {
        String message = String.valueOf(e.getMessage());
        Throwable cause = e.getCause();
        boolean passedOn = cause instanceof RuntimeException && message.contains(String.valueOf(cause.getMessage()));
        return e instanceof BadInput && message.contains(" ") && (!passedOn || isRefusal(cause));
    }
}
