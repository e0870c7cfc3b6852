package lowcrest.amplifier.fit;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;

/**
 * What a recorder did to an amplifier's output, besides delaying it. The input's sample n lies at t₀ + (1 + ε)n in the recording, where
 * it is turned by φ + ωn and has a DC added.
 *
 * @param drift ε
 * @param radPerSample ω
 */
record RecorderFaults(double drift, double radPerSample, double dcRe, double dcIm) {
    /** So many samples from a position in the recording, at the input's rate and without the DC. The carrier is still on them. */
    Samples read(Resampling recording, double position, int count) {
        return withoutDc(recording.read(position, 1 + drift, count));
    }

    /** Subtracts the DC in place, and returns the samples. */
    Samples withoutDc(Samples heard) {
        Arithmetic.affine(heard, 0, 1, 0, 0, 1, (float) -dcRe, (float) -dcIm, heard, 0, heard.capacity());
        return heard;
    }

    /** The conjugate of a carrier that starts at this phase. */
    Samples unwinding(double phaseRad, int count) {
        Samples carrier = new Samples(count);
        Arrays.fill(carrier.re, 1);
        new Mixer().mix(carrier, 0, count, -phaseRad, -radPerSample);
        return carrier;
    }
}
