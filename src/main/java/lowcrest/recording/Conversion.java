package lowcrest.recording;

import java.io.IOException;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;

/**
 * Cuts a stream, shifts it, changes its rate and scales it: y(t) = gain · x(t₀ + t) · e^(j2π·shift·t). The shift is made at
 * the higher of the two rates, where there is most room for it.
 *
 * @param count the most input samples to take
 * @param inputRateHz with {@code outputRateHz}, any one number if the rate is unknown and not needed
 * @param shiftHz how far up the signal moves
 */
public record Conversion(long skip, long count, double inputRateHz, double outputRateHz, double shiftHz, double gain) {
    private static final double MAX_RATIO = 1e6;

    public Conversion {
        if (!(inputRateHz / outputRateHz <= MAX_RATIO && inputRateHz / outputRateHz >= 1 / MAX_RATIO)) {
            throw new BadInput("the new rate must be positive, and within a million times the old");
        } else if (!(Math.abs(shiftHz) <= Math.max(inputRateHz, outputRateHz) / 2)) {
            throw new BadInput("a shift can be half the sample rate at most; beyond that it wraps round");
        } else if (!Float.isFinite((float) gain)) {
            throw new BadInput("the gain is too large for a sample to hold");
        }
    }

    /** Whether the samples that are kept keep their values. */
    public boolean isExact() {
        return inputRateHz == outputRateHz && shiftHz == 0 && gain == 1;
    }

    /** About how many samples come of a recording of this length. */
    public long outputs(long inputs) {
        return (long) Math.ceil((double) Math.max(0, Math.min(count, inputs - skip)) * outputRateHz / inputRateHz);
    }

    public SampleSource apply(SampleSource whole) throws IOException {
        whole.skip(skip);
        SampleSource source = new Limited(whole, count);
        if (outputRateHz > inputRateHz) {
            return adjusted(ResampledSource.of(source, inputRateHz / outputRateHz), outputRateHz);
        }
        source = adjusted(source, inputRateHz);
        return outputRateHz == inputRateHz ? source : ResampledSource.of(source, inputRateHz / outputRateHz);
    }

    /** The metadata of the first {@code outputs} samples that come out. */
    public Metadata apply(Metadata metadata, long outputs) {
        return new MetadataCut(this, metadata, outputs).result();
    }

    private SampleSource adjusted(SampleSource source, double rateHz) {
        double radPerSample = 2 * Math.PI * shiftHz / rateHz;
        return new SampleSource() {
            private final Mixer mixer = new Mixer();
            private double phaseRad;

            @Override
            public int read(Samples out, int at, int wanted) throws IOException {
                int length = source.read(out, at, wanted);
                if (shiftHz != 0) {
                    mixer.mix(out, at, length, phaseRad, radPerSample);
                    phaseRad = (phaseRad + radPerSample * length) % (2 * Math.PI);
                }
                if (gain != 1) {
                    Arithmetic.scale(out, at, (float) gain, out, at, length);
                }
                return length;
            }
        };
    }

    private static final class Limited implements SampleSource {
        private final SampleSource source;
        private long left;

        Limited(SampleSource source, long count) {
            this.source = source;
            left = count;
        }

        @Override
        public int read(Samples out, int at, int count) throws IOException {
            int length = source.read(out, at, (int) Math.min(count, left));
            left -= length;
            return length;
        }
    }
}
