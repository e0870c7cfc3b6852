package lowcrest.lab.selftest;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.Welch;
import lowcrest.io.Units;
import lowcrest.radio.GainSetting;
import lowcrest.radio.Gains;
import lowcrest.radio.Range;
import lowcrest.radio.hardware.HardwareRadio;
import lowcrest.waveform.Profile;

/** Steps a receiver through its gains with nothing sent, and finds its noise and the gains that are of use. */
final class NoiseCheck {
    private static final int STEPS = 8;
    private static final double SETTLE_S = 0.05;
    private static final int SAMPLES = 1 << 16;
    private static final int BINS = 256;

    /** Once the noise is this far over that at the least gain, the converter's own costs under a decibel. */
    private static final double CLEAR_OF_CONVERTER_DB = 7;

    /** Noise above this leaves no room for a signal and its peaks. */
    private static final double MOST_NOISE_DBFS = -25;

    /** A band this far over the channel's median holds more than noise. */
    private static final double OCCUPIED_DB = 10;

    private NoiseCheck() {}

    static List<Check> run(Bench bench, String name, Profile profile) {
        Gains gains;
        try (HardwareRadio radio = bench.listener(name, profile, GainSetting.UNSET)) {
            gains = radio.receiveGains();
        }
        Range total = gains.total();
        double[] gainsDb = IntStream.rangeClosed(0, STEPS)
                .mapToDouble(n -> total.min() + Math.floor((total.max() - total.min()) * n / STEPS))
                .distinct()
                .toArray();
        double[] noisesDb = DoubleStream.of(gainsDb)
                .map(db -> bins(bench, name, profile, db)
                        .map(NoiseCheck::noiseDbfs)
                        .orElse(Double.NaN))
                .toArray();
        double[] usableDb = IntStream.range(0, gainsDb.length)
                .filter(n -> noisesDb[n] >= noisesDb[0] + CLEAR_OF_CONVERTER_DB && noisesDb[n] <= MOST_NOISE_DBFS)
                .mapToDouble(n -> gainsDb[n])
                .toArray();
        return List.of(
                noise(name, gains.middleDb(), bins(bench, name, profile, gains.middleDb())), usable(name, usableDb));
    }

    private static Check noise(String name, double gainDb, Optional<double[]> heard) {
        if (heard.isEmpty()) {
            return new Check(
                    "noise_dbfs", name, false, Double.NaN, "the samples had too many gaps", "Mend the rate first.");
        }
        double[] bins = heard.get();
        double overDb = Decibels.ofPower(bins[bins.length - 1] / bins[bins.length / 2]);
        boolean quiet = overDb < OCCUPIED_DB;
        return new Check(
                "noise_dbfs",
                name,
                quiet,
                noiseDbfs(bins),
                Units.format("%.1f dBFS in the channel, at a gain of %.0f dB", noiseDbfs(bins), gainDb),
                quiet
                        ? "The channel is quiet."
                        : "A signal or a spur stands " + Units.db(overDb)
                                + " over the noise; try another `frequency`.");
    }

    private static Check usable(String name, double[] gainsDb) {
        return gainsDb.length == 0
                ? new Check(
                        "rx_gain_db",
                        name,
                        false,
                        List.of(),
                        "at no gain is the antenna's noise both over the converter's and well under full scale",
                        "Weak signals will suffer. If the band is loud, add a filter; if not, add a low-noise amplifier.")
                : new Check(
                        "rx_gain_db",
                        name,
                        true,
                        List.of(gainsDb[0], gainsDb[gainsDb.length - 1]),
                        Units.format("%.0f to %.0f dB suit weak signals", gainsDb[0], gainsDb[gainsDb.length - 1]),
                        "Leave `rx-gain` automatic. Under that range the converter's noise counts, so fix a lower gain only for strong signals.");
    }

    /** The median bin is not lifted by spurs. */
    private static double noiseDbfs(double[] sortedBins) {
        return Decibels.ofPower(sortedBins[sortedBins.length / 2] * sortedBins.length);
    }

    /** Returns the powers of the channel's bins, rising. The three at the centre, which hold the receiver's DC, are left out. */
    private static Optional<double[]> bins(Bench bench, String name, Profile profile, double gainDb) {
        try (HardwareRadio radio =
                bench.listener(name, profile, new GainSetting(OptionalDouble.of(gainDb), Map.of()))) {
            Ear ear = new Ear(radio, profile.sampleRateHz());
            ear.hear(SETTLE_S);
            return ear.capture(SAMPLES).map(run -> {
                Spectrum spectrum =
                        Welch.spectrum(run, 0, SAMPLES, BINS * profile.oversample(), profile.sampleRateHz());
                int centre = spectrum.size() / 2;
                return IntStream.range(centre - BINS / 2, centre + BINS / 2)
                        .filter(bin -> Math.abs(bin - centre) > 1)
                        .mapToDouble(spectrum::power)
                        .sorted()
                        .toArray();
            });
        }
    }
}
