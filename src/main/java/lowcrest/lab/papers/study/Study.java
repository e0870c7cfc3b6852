package lowcrest.lab.papers.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lowcrest.coding.Modulation;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.lab.curves.BitErrorSweep.Point;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.PaprCurve;
import lowcrest.lab.curves.PaprSweep;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Plot;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.WaveformSettings;

/** Runs one paper's sweeps at the effort asked for, and collects what they show. A stopped sweep ends the study. */
public final class Study {
    /** How near a measured figure must come to the published one. */
    public static final double PAPR_TOLERANCE_DB = 0.3;

    public static final double SNR_TOLERANCE_DB = 0.5;

    /** Two error rates within this factor count as the same. */
    public static final double RATE_TOLERANCE = 1.5;

    /** Where the papers read their CCDFs. */
    public static final double RARE = 1e-3;

    public final long seed;
    public final List<Claim> claims = new ArrayList<>();

    public final List<Plot> plots = new ArrayList<>();
    private final double effort;
    private final Sweeper sweeper;

    public Study(double effort, long seed, Sweeper sweeper) {
        this.effort = effort;
        this.seed = seed;
        this.sweeper = sweeper;
    }

    public static Scheme scheme(String label, WaveformKind kind, Modulation modulation, Map<String, ?> settings) {
        return new Scheme(label, kind.with(WaveformSettings.of(settings)), modulation);
    }

    public static Scheme scheme(String label, WaveformKind kind, Modulation modulation) {
        return scheme(label, kind, modulation, Map.of());
    }

    public static double[] range(double from, double step, double to) {
        return DoubleStream.iterate(from, db -> db <= to, db -> db + step).toArray();
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation would add a dependency
    public static String text(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    /** Returns one figure for each item. */
    public static <T> double[] valuesOf(Collection<T> items, ToDoubleFunction<T> figure) {
        return items.stream().mapToDouble(figure).toArray();
    }

    /** Returns whether each measured figure is within the tolerance of the one expected. */
    public static boolean agree(double[] measured, double[] expected, double tolerance) {
        return IntStream.range(0, measured.length).allMatch(n -> Math.abs(measured[n] - expected[n]) < tolerance);
    }

    /** Lists values to a tenth of a decibel, as "1.0, 2.5 dB". */
    public static String decibels(double... values) {
        return Arrays.stream(values).mapToObj(db -> text("%.1f", db)).collect(Collectors.joining(", ", "", " dB"));
    }

    /** A published gain in PAPR, as it is judged: a larger one holds too. */
    public static String paprBelow(double gainDb, String rival) {
        return text("a PAPR %.1f dB or more below %s's (to within %.1f dB)", gainDb, rival, PAPR_TOLERANCE_DB);
    }

    /** Writes a rate with its 95% interval. */
    public static String rate(Proportion errors) {
        return text("%.1e [%.1e, %.1e]", errors.rate(), errors.low(), errors.high())
                .replace("0.0e+00", "0");
    }

    /** Whether the first rate is lower beyond what the intervals leave open. */
    public static boolean isLower(Proportion first, Proportion second) {
        return second.rate() - first.rate() > Math.hypot(first.high() - first.rate(), second.rate() - second.low());
    }

    /** Whether each rate {@link #isLower} than the one before. */
    public static boolean isFalling(List<Proportion> rates) {
        return IntStream.range(1, rates.size()).allMatch(n -> isLower(rates.get(n), rates.get(n - 1)));
    }

    /** Whether the rates are shown to be the same: the whole 95% interval of their ratio is within {@link #RATE_TOLERANCE}. Too
     * few errors show nothing.
     */
    public static boolean isAlike(Proportion first, Proportion second) {
        return first.failures() > 0
                && second.failures() > 0
                && highestRatio(first, second) < RATE_TOLERANCE
                && highestRatio(second, first) < RATE_TOLERANCE;
    }

    /** The top of the ratio's interval; on a logarithmic axis the two margins add in quadrature. */
    private static double highestRatio(Proportion over, Proportion under) {
        double margin = Math.hypot(Math.log(over.high() / over.rate()), Math.log(under.rate() / under.low()));
        return over.rate() / under.rate() * Math.exp(margin);
    }

    /** Scales a count of trials or errors by this study's effort. */
    public int many(long usual) {
        return (int) Math.ceil((double) usual * effort);
    }

    /** Measures each scheme's distribution of PAPR, and returns the curves by label. */
    public Map<String, PaprCurve> peaks(IdealSetup setup, int blocks, List<Scheme> schemes) {
        return byLabel(new PaprSweep(setup, many(blocks)).run(schemes, sweeper), curve -> curve, PaprCurve::label);
    }

    /** Returns a sweep of uncoded blocks against Es/N0. Its counts are given for the usual effort. */
    public BitErrorSweep uncoded(IdealSetup setup, Equalizer equalizer, int minErrors, int maxBits) {
        return BitErrorSweep.uncoded(setup, equalizer, many(minErrors), many(maxBits));
    }

    /** Runs a sweep, and returns each scheme's bit error rates by its label. */
    public Map<String, ErrorCurve> bitErrors(BitErrorSweep sweep, List<Scheme> schemes, double... snrsDb) {
        return byLabel(sweep.run(schemes, snrsDb, sweeper), curve -> curve.of(Point::bits), ErrorCurve::label);
    }

    /** Runs a sweep, and returns each scheme's symbol error rates by its label. */
    public Map<String, ErrorCurve> symbolErrors(BitErrorSweep sweep, List<Scheme> schemes, double... snrsDb) {
        return byLabel(sweep.run(schemes, snrsDb, sweeper), curve -> curve.of(Point::symbols), ErrorCurve::label);
    }

    /** Runs independent jobs on the sweeper's threads. A long job should give up once {@link #isStopped}. */
    public <T, R> List<R> each(List<T> jobs, Function<T, R> work) {
        List<R> results = sweeper.each(jobs, work);
        endIfStopped();
        return results;
    }

    /** Tells the sweeper of trials that a job has run by itself. */
    public void count(int trials) {
        sweeper.count(trials);
    }

    public boolean isStopped() {
        return sweeper.isStopped();
    }

    public void claim(String source, String claim, String published, String measured, boolean holds) {
        claims.add(new Claim(source, claim, published, measured, holds));
    }

    /** Claims that the first rate is lower than the second, beyond their intervals. */
    public void claimLower(String source, String claim, String published, Proportion first, Proportion second) {
        claim(source, claim, published, rate(first) + " against " + rate(second), isLower(first, second));
    }

    /** Claims that two rates are the same, as {@link #isAlike} judges it. */
    public void claimAlike(String source, String claim, String published, Proportion first, Proportion second) {
        claim(source, claim, published, rate(first) + " against " + rate(second), isAlike(first, second));
    }

    /** Claims an identity, which fails if any of the {@code terms} that were checked is wrong. */
    public void claimExact(String source, String claim, long wrong, String terms) {
        claim(source, claim, "exact", wrong == 0 ? "exact" : wrong + " " + terms + " are wrong", wrong == 0);
    }

    /** Adds a figure on linear axes, and returns it for its curves. */
    public Figure figure(String title, String xLabel, String yLabel) {
        Figure figure = new Figure(title, xLabel, yLabel);
        plots.add(figure);
        return figure;
    }

    public void plotPeaks(String title, Collection<PaprCurve> curves, Curve... theory) {
        plots.add(PaprCurve.figure(title)
                .with(curves.stream().map(PaprCurve::trace).toList())
                .with(theory));
    }

    public void plotErrors(String title, String measure, Collection<ErrorCurve> curves, Curve... theory) {
        plotErrors(title, "Es/N0, dB", measure, curves, theory);
    }

    public void plotErrors(String title, String axis, String measure, Collection<ErrorCurve> curves, Curve... theory) {
        plots.add(Figure.ofRates(title, axis, measure)
                .with(curves.stream().map(ErrorCurve::trace).toList())
                .with(theory));
    }

    public static <T> T get(Map<String, T> curves, String label) {
        return Objects.requireNonNull(curves.get(label), label);
    }

    public static double paprDb(Map<String, PaprCurve> curves, String label) {
        return get(curves, label).levelDb(RARE);
    }

    /** Returns how far one curve's PAPR lies below that of the curve labelled OFDM. */
    public static double gainDb(Map<String, PaprCurve> curves, String label) {
        return paprDb(curves, "OFDM") - paprDb(curves, label);
    }

    private <S, T> Map<String, T> byLabel(List<S> results, Function<S, T> curveOf, Function<T, String> label) {
        endIfStopped();
        Map<String, T> map = new LinkedHashMap<>();
        results.stream().map(curveOf).forEachOrdered(curve -> map.put(label.apply(curve), curve));
        return map;
    }

    private void endIfStopped() {
        if (isStopped()) {
            throw new CancellationException();
        }
    }
}
