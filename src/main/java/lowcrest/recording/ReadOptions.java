package lowcrest.recording;

import java.util.OptionalDouble;
import lowcrest.fault.BadInput;

/**
 * What the user says about a recording. It beats what the file says, but for the fallbacks.
 *
 * @param format a kind of file such as {@code wav}, a sample type such as {@code cs8} or {@code ci16_be}, or empty
 * @param select a channel counted from 0, a MATLAB variable, a recording in an archive or two columns of text; or empty
 */
public record ReadOptions(
        String format,
        OptionalDouble sampleRateHz,
        OptionalDouble frequencyHz,
        boolean swapIq,
        String select,
        Fallbacks fallbacks) {
    /** What counts only where neither the file nor its name says, such as the values of a configuration that many runs share. */
    public record Fallbacks(String format, OptionalDouble sampleRateHz, OptionalDouble frequencyHz) {
        static final Fallbacks NONE = new Fallbacks("", OptionalDouble.empty(), OptionalDouble.empty());

        public Fallbacks {
            check(sampleRateHz, frequencyHz);
        }
    }

    /** Leaves everything to the file. */
    public static final ReadOptions NONE =
            new ReadOptions("", OptionalDouble.empty(), OptionalDouble.empty(), false, "");

    public ReadOptions {
        check(sampleRateHz, frequencyHz);
    }

    /** With no fallbacks. */
    public ReadOptions(
            String format, OptionalDouble sampleRateHz, OptionalDouble frequencyHz, boolean swapIq, String select) {
        this(format, sampleRateHz, frequencyHz, swapIq, select, Fallbacks.NONE);
    }

    private static void check(OptionalDouble sampleRateHz, OptionalDouble frequencyHz) {
        double rateHz = sampleRateHz.orElse(1);
        if (!(rateHz > 0 && Double.isFinite(rateHz))) {
            throw new BadInput("a sample rate must be positive, got " + rateHz);
        }
        if (!Double.isFinite(frequencyHz.orElse(0))) {
            throw new BadInput("a frequency must be finite");
        }
    }
}
