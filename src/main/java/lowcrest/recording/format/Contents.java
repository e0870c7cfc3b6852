package lowcrest.recording.format;

import java.io.IOException;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import lowcrest.dsp.Arithmetic;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.SampleSource;

/** What a reader found in a file. {@code metadata} holds only what the file itself says. */
public record Contents(Signal signal, Metadata metadata) {
    /** Starts passes over the samples. */
    public interface Passes {
        SampleSource start() throws IOException;
    }

    /** The samples, how they are stored, and their number if it is known. */
    public record Signal(Datatype type, OptionalLong samples, Passes passes) {
        /**
         * With the file's own scale applied.
         *
         * @param result a type that holds the scaled samples, and clips where they do; floats if there is none
         */
        public Signal scaled(double factor, Datatype result) {
            SampleSource.Edit scale = (run, at, count) -> Arithmetic.scale(run, at, (float) factor, run, at, count);
            return new Signal(result, samples, () -> passes.start().edited(scale));
        }

        /** Of 32-bit words whose full scale is 2^23. */
        public Signal inLow24Bits() {
            return scaled(256, new Datatype(Datatype.Kind.SIGNED, 24, false));
        }

        /** Of an analyser's samples, where a stored 1 stands for so many volts. */
        public Signal inVolts(Request request, double voltsPerCount) {
            float factor = (float) (voltsPerCount * type.fullScale());
            if (!(factor > 0 && Float.isFinite(factor))) {
                throw request.refusal("has a scale of " + voltsPerCount + " V, which is of no use; it is damaged");
            }
            return factor == 1 ? this : scaled(factor, Datatype.CF32);
        }
    }

    /** Of a file that says nothing about its samples. */
    public static Contents bare(Signal signal) {
        return new Contents(signal, Metadata.of(OptionalDouble.empty(), OptionalDouble.empty()));
    }
}
