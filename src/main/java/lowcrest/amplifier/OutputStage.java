package lowcrest.amplifier;

import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Polyphase;
import org.jspecify.annotations.Nullable;

/**
 * A converter and the amplifier behind it. The drive is rounded, and interpolated to 8 samples a chip or more, before the
 * amplifier's model gets it. A model that ran at the drive's own rate would miss the peaks between the samples, and would fold its
 * distortion back into the sampled band, where a predistorter can cancel it as it cannot on a real amplifier.
 *
 * <p>Each phase of the interpolated drive goes through the model by itself, so a model's memory keeps its length in time. An
 * instance serves one thread.
 */
public final class OutputStage {
    /** No output sample depends on drive further than this from it. */
    public static final int REACH = Term.MAX_REACH + 1 + 2 * Polyphase.REACH;

    public static final int LEAST_SAMPLES_PER_CHIP = 8;

    private static final int RUN = 4096;

    /** Where a run starts in the phases, which hold enough around it for the model's memory and for filtering back. */
    private static final int START = REACH - Polyphase.REACH;

    private final Amplifier amplifier;
    private final float step;
    private final Polyphase polyphase;
    private final Correlator sums = new Correlator();

    /** A run of the rounded drive, with {@link #REACH} samples on each side. */
    private final Samples line = new Samples(RUN + 2 * REACH);

    private final Samples[] phases;
    private final Samples distortion = new Samples(RUN + 2 * START);
    private final Samples filtered = new Samples(RUN);
    private final Samples interleaved;

    /** @param samplesPerChip the drive's sample rate over the signal's bandwidth */
    public OutputStage(Amplifier amplifier, Converter converter, double samplesPerChip) {
        this.amplifier = amplifier;
        step = converter.step();
        int factor = 1;
        while (converter.reconstructs()
                && !amplifier.equals(Amplifier.NONE)
                && factor * samplesPerChip < LEAST_SAMPLES_PER_CHIP) {
            factor *= 2;
        }
        polyphase = new Polyphase(factor);
        phases = Stream.generate(() -> new Samples(RUN + 2 * START))
                .limit(factor)
                .toArray(Samples[]::new);
        interleaved = new Samples(factor * RUN);
    }

    /** The rate at which the amplifier runs, over the drive's. */
    public int factor() {
        return polyphase.factor();
    }

    /** Turns the first {@code count} samples from drive into the part of the output that lies in the sampled band. */
    public void amplify(Samples x, int count) {
        amplify(x, count, 0, x, null);
    }

    /**
     * Sends a burst, with silence around it, and returns the output's energy in the drive's samples.
     *
     * @param saturationDb how far the amplifier's saturation lies above the model's; its small-signal gain stays as it is
     * @param baseband gets the part of the output that lies in the sampled band, as a receiver would; it may be {@code drive} itself
     * @param whole borrows the whole output in runs, at {@link #factor} times the rate
     */
    public double amplify(
            Samples drive, int count, double saturationDb, Samples baseband, @Nullable ObjIntConsumer<Samples> whole) {
        float saturation = (float) Decibels.toAmplitude(saturationDb);
        double energy = 0;
        for (int done = 0; done < count; done += RUN) {
            int length = load(drive, done, count);
            line.copyTo(REACH, baseband, done, length);
            for (int phase = 0; phase < phases.length; phase++) {
                polyphase.advance(phase, line, Polyphase.REACH, phases[phase], length + 2 * START);
                distortInto(baseband, done, length, phase, saturation);
                energy += sums.energy(phases[phase], START, length) / phases.length;
            }
            lend(length, whole);
        }
        return energy;
    }

    /**
     * Sends a burst for a meter, which is quicker than {@link #amplify} as nothing is filtered back.
     *
     * @param instants gets the output at the instants of the drive's samples, with all its distortion
     */
    public void measure(
            Samples drive,
            int count,
            double saturationDb,
            @Nullable Samples instants,
            @Nullable ObjIntConsumer<Samples> whole) {
        float saturation = (float) Decibels.toAmplitude(saturationDb);
        for (int done = 0; done < count; done += RUN) {
            int length = load(drive, done, count);
            for (int phase = 0; phase < (whole == null ? 1 : phases.length); phase++) {
                polyphase.advance(phase, line, Polyphase.REACH, phases[phase], length + 2 * START);
                distort(phases[phase], length + 2 * START, saturation);
            }
            if (instants != null) {
                phases[0].copyTo(START, instants, done, length);
            }
            lend(length, whole);
        }
    }

    private void lend(int length, @Nullable ObjIntConsumer<Samples> whole) {
        if (whole != null) {
            Polyphase.interleave(phases, START, length, interleaved);
            whole.accept(interleaved, phases.length * length);
        }
    }

    /** Moves the line on to the run at {@code from}, rounds it, and returns its length. What is rounded already stays as it is. */
    private int load(Samples drive, int from, int total) {
        int count = Math.min(RUN + REACH, total - from);
        if (from == 0) {
            line.clear(0, REACH);
        } else {
            line.copyTo(RUN, line, 0, REACH);
        }
        drive.copyTo(from, line, REACH, count);
        line.clear(REACH + count, RUN + REACH - count);
        if (step > 0) {
            Arithmetic.quantise(line, REACH + count, step);
        }
        return Math.min(RUN, count);
    }

    /** y = s·f(x/s) is the amplifier f with s times the saturation. */
    private void distort(Samples x, int count, float saturation) {
        if (saturation == 1) {
            amplifier.amplify(x, count);
        } else {
            Arithmetic.scale(x, 0, 1 / saturation, x, 0, count);
            amplifier.amplify(x, count);
            Arithmetic.scale(x, 0, saturation, x, 0, count);
        }
    }

    /** Distorts one phase, and adds its share of the distortion to the drive. So the drive itself never passes through a filter. */
    private void distortInto(Samples baseband, int at, int length, int phase, float saturation) {
        int count = length + 2 * START;
        Arithmetic.scale(phases[phase], 0, -1, distortion, 0, count);
        distort(phases[phase], count, saturation);
        Arithmetic.addScaled(phases[phase], 0, 1, distortion, 0, count);
        polyphase.delay(phase, distortion, START, filtered, length);
        Arithmetic.addScaled(filtered, 0, 1f / phases.length, baseband, at, length);
    }
}
