package lowcrest.lab.pa;

import java.util.stream.IntStream;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.fit.Aligner;
import lowcrest.amplifier.fit.Pair;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;

/**
 * Finds a loop in a receiver's samples, and averages its repeats. It is told nothing of the amplifier, the clocks or the delay.
 *
 * @param bits drives are rounded to the converter's here, so that a fit knows its true input; 0 leaves them as they are
 */
public record AveragingRig(Radios radios, int averages, int bits) implements Rig {
    public static final int MAX_CAPTURE = 1 << 23;

    private static final int TRIES = 3;
    private static final float FULL_SCALE = 0.99f;
    /** One stray sample in so many does no harm. */
    private static final int SAMPLES_PER_CLIP = 200_000;

    /** A transmitter and a receiver. */
    public interface Radios {
        /** Sends the loop until so many samples have been received in one piece; then the transmitter is off. */
        Samples capture(Samples loop, int count);
    }

    /** Counts the samples that a converter may have clipped: those whose I or Q is at either end of its range, or past it. */
    public static long clippedSamples(Samples x, double lowest, double highest) {
        return IntStream.range(0, x.capacity())
                .filter(n -> Math.max(x.re[n], x.im[n]) >= highest || Math.min(x.re[n], x.im[n]) <= lowest)
                .count();
    }

    public static void check(int averages, int loopSamples) {
        if (averages < 1 || (averages + 1L) * loopSamples > MAX_CAPTURE) {
            throw new BadInput("`averages` must be from 1 to " + (MAX_CAPTURE / loopSamples - 1) + " for a loop of "
                    + loopSamples + " samples, got " + averages);
        }
    }

    /** Two simulated radios, with the amplifier between them. The SNR is against the noise in the whole sampled band, and
     * a peak SNR counts from {@code saturationAmplitude}. */
    public static Radios simulated(
            Amplifier amplifier, double saturationAmplitude, AirSettings settings, double sampleRateHz, long seed) {
        Air air = new Air(settings, sampleRateHz, 1, seed);
        return (loop, count) -> {
            Samples output = ModelRig.output(amplifier, loop);
            CaptureBuffer capture = new CaptureBuffer(count);
            air.carry(output, output.capacity(), saturationAmplitude, (settling, length) -> {});
            while (!capture.isFull()) {
                air.carry(output, output.capacity(), saturationAmplitude, capture::add);
            }
            return capture.samples();
        };
    }

    @Override
    public Pair send(Samples exact) {
        Samples drive = Signals.scaled(exact, 1);
        if (bits > 0) {
            Arithmetic.quantise(drive, drive.capacity(), 1f / (1 << (bits - 1)));
        }
        if (Signals.meanPower(drive) == 0) {
            throw new Failure("the drive is under the converter's smallest step; raise `level`, and attenuate instead");
        }
        String cause = "";
        for (int tries = 0; tries < TRIES; tries++) {
            Samples heard = radios.capture(drive, (averages + 1) * drive.capacity());
            if (clippedSamples(heard, -FULL_SCALE, FULL_SCALE) > heard.capacity() / SAMPLES_PER_CLIP) {
                throw new Clipped(Signals.powerDbfs(drive));
            }
            try {
                Pair pair = Aligner.align(drive, heard);
                if (pair.loops() >= Math.max(1, averages / 2)) {
                    return pair;
                }
                cause = "the signal kept breaking up; lower `rate`, or free the processor and the USB bus";
            } catch (Aligner.NotFound e) {
                cause = Units.format(
                        "the receiver did not hear the signal at %.1f dBFS; check the cables, or raise `rx-gain`",
                        Signals.powerDbfs(drive));
            } catch (Aligner.Mirrored e) {
                throw new Failure("the receiver hears the signal's mirror image; one radio or a mixer swaps I and Q");
            }
        }
        throw new Failure(cause);
    }
}
