package lowcrest.lab.pa;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Ccdf;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.Welch;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;

/** The figures of an amplifier's report. */
public final class Views {
    public static final int SPECTRUM_BINS = 256;

    private static final int DOTS = 1200;
    private static final int AMPLITUDE_BINS = 24;
    private static final int LEAST_IN_A_BIN = 8;
    private static final double SHOWN_RANGE_DB = 25;

    /** In decibels or degrees. */
    private static final double LEAST_TRANSFER_SPAN = 6;

    private Views() {}

    /**
     * AM/AM and AM/PM: a share of the samples, and the model's mean. Memory is what spreads the samples.
     *
     * @param drive on the model's scale
     */
    public static List<Figure> transfer(Samples drive, Samples output, FittedAmplifier model) {
        Samples modelled = Signals.through(drive, model::amplify);
        Samples measured = Likeness.of(output, modelled).undo(output);
        double peak = Signals.peakAmplitude(drive);
        double leastPower = Math.pow(peak, 2) * Decibels.toPower(-SHOWN_RANGE_DB);
        // Evenly spread over the amplitudes, so that the rare peaks show.
        int[] taken = new int[AMPLITUDE_BINS];
        List<Sample> dots = IntStream.range(Term.MAX_REACH, drive.capacity() - Term.MAX_REACH)
                .filter(n -> drive.power(n) > leastPower && taken[bin(drive, n, peak)]++ < DOTS / AMPLITUDE_BINS)
                .mapToObj(n -> new Sample(Decibels.ofPower(drive.power(n)), Likeness.of(measured, drive, n, n + 1)))
                .toList();
        List<Sample> means = means(drive, modelled).stream()
                .filter(mean -> mean.dbfs > Decibels.ofPower(leastPower))
                .toList();
        return List.of(
                transfer("AM/AM", "gain over the small-signal gain, dB", dots, means, Sample::gainDb),
                transfer("AM/PM", "phase, degrees", dots, means, sample -> Math.toDegrees(sample.gain.phaseRad())));
    }

    /** The output at which the model's mean gain has fallen by 1 dB, on the recorded scale; NaN if the drive never got there. */
    public static double compressionPointDbfs(Samples drive, FittedAmplifier model) {
        List<Sample> means = means(drive, Signals.through(drive, model::amplify));
        for (int n = means.size() - 1; n > 0; n--) {
            Sample low = means.get(n - 1);
            Sample high = means.get(n);
            if (low.gainDb() > -1 && high.gainDb() <= -1) {
                double share = (low.gainDb() + 1) / (low.gainDb() - high.gainDb());
                return low.dbfs + share * (high.dbfs - low.dbfs) - 1 + model.gainDb();
            }
        }
        return Double.NaN;
    }

    /** Each against its own total power. With no rate, frequency is a share of it. */
    public static Figure spectra(Map<String, Samples> signals, double sampleRateHz) {
        double scale = Double.isNaN(sampleRateHz) ? 1 : sampleRateHz / 1e6;
        Figure figure = new Figure(
                "Spectra",
                Double.isNaN(sampleRateHz) ? "frequency over the sample rate" : "frequency from the centre, MHz",
                "power in 1/256 of the rate, dBc");
        signals.forEach((label, x) -> {
            Spectrum spectrum = Welch.spectrum(Signals.withPower(x, 1), 0, x.capacity(), SPECTRUM_BINS, scale);
            IntFunction<Point> bin =
                    n -> Point.of(spectrum.frequencyHz(n), Math.max(-100, Decibels.ofPower(spectrum.power(n))));
            figure.with(Curve.of(label, Style.LINE, spectrum.size(), bin));
        });
        return figure;
    }

    public static Figure peaks(Map<String, Samples> signals) {
        Figure figure = Figure.ofRates("CCDF", "power over the mean, dB", "share of samples above");
        signals.forEach((label, x) -> figure.with(distribution(label, Style.LINE, Ccdf.of(x, 0, x.capacity()))));
        return figure;
    }

    /** A CCDF from the mean power up. It ends at the peak, which no sample passes. */
    public static Curve distribution(String label, Style kind, Ccdf ccdf) {
        double peakDb = ccdf.power().paprDb();
        Stream<Point> points =
                DoubleStream.iterate(0, db -> db < peakDb, db -> db + 0.1).mapToObj(db -> Point.of(db, ccdf.share(db)));
        return new Curve(
                label,
                kind,
                Stream.concat(points, Stream.of(Point.of(peakDb, 0))).toList());
    }

    public static Figure constellation(Map<String, Samples> symbols) {
        Figure figure = new Figure("Constellation", "I", "Q").square();
        symbols.forEach((label, x) -> figure.with(
                Curve.of(label, Style.DOTS, Math.min(DOTS, x.capacity()), n -> Point.of(x.re[n], x.im[n]))));
        return figure;
    }

    private record Sample(double dbfs, Likeness gain) {
        double gainDb() {
            return 2 * Decibels.ofPower(gain.gain());
        }
    }

    private static Figure transfer(
            String title, String yLabel, List<Sample> dots, List<Sample> means, ToDoubleFunction<Sample> figure) {
        return new Figure(title, "drive, dBFS", yLabel)
                .spanning(LEAST_TRANSFER_SPAN)
                .with(Curve.of("samples", Style.DOTS, dots, Sample::dbfs, figure))
                .with(Curve.of("the model's mean", Style.THEORY, means, Sample::dbfs, figure));
    }

    private static List<Sample> means(Samples drive, Samples output) {
        double peak = Signals.peakAmplitude(drive);
        Map<Integer, List<Integer>> bins = IntStream.range(0, drive.capacity())
                .boxed()
                .collect(Collectors.groupingBy(n -> bin(drive, n, peak), TreeMap::new, Collectors.toList()));
        return bins.values().stream()
                .filter(members -> members.size() >= LEAST_IN_A_BIN)
                .map(members -> new Sample(
                        Signals.powerDbfs(picked(drive, members)),
                        Likeness.of(picked(output, members), picked(drive, members))))
                .toList();
    }

    private static Samples picked(Samples x, List<Integer> members) {
        Samples out = new Samples(members.size());
        IntStream.range(0, members.size()).forEach(n -> x.copyTo(members.get(n), out, n, 1));
        return out;
    }

    private static int bin(Samples drive, int n, double peak) {
        return Math.min(AMPLITUDE_BINS - 1, (int) (AMPLITUDE_BINS * Math.sqrt(drive.power(n)) / peak));
    }
}
