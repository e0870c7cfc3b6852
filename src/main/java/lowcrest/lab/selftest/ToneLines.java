package lowcrest.lab.selftest;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.Welch;
import lowcrest.waveform.Profile;

/**
 * What a receiver heard of one tone. The sender's carrier leaks one tone's spacing under it, and its image lies one more spacing down.
 *
 * @param frequencyHz the tone's, from the receiver's centre
 * @param snrDb the tone's power over the noise in the profile's bandwidth
 */
record ToneLines(double frequencyHz, double powerDbfs, double snrDb, Line leak, Line image) {
    /** @param measured false if it is lost in the noise, so that {@code dbc} is only a bound */
    record Line(double dbc, boolean measured) {}

    static final int SAMPLES = 1 << 19;
    private static final int BINS = 8192;

    /** A line's power is summed over so many bins on each side, and the noise under it is the median of so many. */
    private static final int LINE_BINS = 3;

    private static final int FLOOR_BINS = 60;

    /** The strongest bin is a tone only if it is so many times the noise. */
    private static final double LEAST_PROMINENCE = 100;

    /** Returns nothing if there is no tone. It is the strongest line but the receiver's DC. */
    static Optional<ToneLines> of(Samples heard, Profile profile, double spacingHz) {
        Spectrum spectrum = Welch.spectrum(heard, 0, heard.capacity(), BINS, profile.sampleRateHz());
        int peak = IntStream.range(0, BINS)
                .filter(bin -> Math.abs(bin - BINS / 2) > LINE_BINS)
                .boxed()
                .max(Comparator.comparingDouble(spectrum::power))
                .orElseThrow();
        if (!(spectrum.power(peak) > LEAST_PROMINENCE * floor(spectrum, peak))) {
            return Optional.empty();
        }
        double sum = around(peak, LINE_BINS).mapToDouble(spectrum::power).sum();
        double frequencyHz = around(peak, LINE_BINS)
                        .mapToDouble(bin -> spectrum.power(bin) * spectrum.frequencyHz(bin))
                        .sum()
                / sum;
        double power = sum - (2 * LINE_BINS + 1) * floor(spectrum, peak);
        // Near the tone its phase noise lifts the floor, so the noise is read beside the image.
        double noise = floor(spectrum, binOf(spectrum, frequencyHz - 2 * spacingHz))
                * profile.bandwidthHz()
                / spectrum.binHz();
        return Optional.of(new ToneLines(
                frequencyHz,
                Decibels.ofPower(power),
                Decibels.ofPower(power / noise),
                line(spectrum, frequencyHz - spacingHz, power),
                line(spectrum, frequencyHz - 2 * spacingHz, power)));
    }

    private static Line line(Spectrum spectrum, double frequencyHz, double tonePower) {
        int bin = binOf(spectrum, frequencyHz);
        double noise = (2 * LINE_BINS + 1) * floor(spectrum, bin);
        double power = around(bin, LINE_BINS).mapToDouble(spectrum::power).sum() - noise;
        return new Line(Decibels.ofPower(Math.max(power, noise / 2) / tonePower), power > noise / 2);
    }

    private static double floor(Spectrum spectrum, int bin) {
        return around(bin, FLOOR_BINS)
                .mapToDouble(spectrum::power)
                .sorted()
                .skip(FLOOR_BINS)
                .findFirst()
                .orElseThrow();
    }

    private static int binOf(Spectrum spectrum, double frequencyHz) {
        return BINS / 2 + (int) Math.round(frequencyHz / spectrum.binHz());
    }

    private static IntStream around(int bin, int reach) {
        return IntStream.rangeClosed(bin - reach, bin + reach);
    }
}
