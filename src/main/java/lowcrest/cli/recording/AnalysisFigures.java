package lowcrest.cli.recording;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.Ccdf;
import lowcrest.dsp.meter.PowerTally;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.Welch;
import lowcrest.io.Units;
import lowcrest.lab.analysis.Analysis;
import lowcrest.lab.analysis.Envelope;
import lowcrest.lab.analysis.Spectrogram;
import lowcrest.lab.pa.Views;
import lowcrest.recording.Metadata;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.report.Raster;
import lowcrest.report.Report;

/** The figures of {@code analyze}'s page. */
final class AnalysisFigures {
    /** The colours reach no further below the highest cell. */
    private static final double COLOUR_RANGE_DB = 90;

    /** Exact zeros are drawn this far below the peak. */
    private static final double ZERO_DB = 100;

    /** Turns samples or hertz from the centre into an axis' own unit. */
    private record Ruler(String label, double origin, double unit) {
        double at(double value) {
            return (origin + value) / unit;
        }
    }

    private final Analysis analysis;
    private final double rateHz;
    private final Ruler time;
    private final Ruler frequency;

    private AnalysisFigures(Analysis analysis, Metadata metadata, double rateHz) {
        this.analysis = analysis;
        this.rateHz = rateHz;
        double durationS = (double) analysis.samples() / rateHz;
        time = durationS >= 2
                ? new Ruler("time, s", 0, rateHz)
                : durationS >= 2e-3 ? new Ruler("time, ms", 0, rateHz / 1e3) : new Ruler("time, µs", 0, rateHz / 1e6);
        double centreHz =
                AnalysisReport.isRetuned(metadata) ? 0 : metadata.frequencyHz().orElse(0);
        String name = centreHz == 0 ? "frequency from the centre, " : "frequency, ";
        double highestHz = Math.abs(centreHz) + rateHz / 2;
        frequency = highestHz >= 1e6
                ? new Ruler(name + "MHz", centreHz, 1e6)
                : highestHz >= 1e3 ? new Ruler(name + "kHz", centreHz, 1e3) : new Ruler(name + "Hz", centreHz, 1);
    }

    static void add(Report report, Analysis analysis, Metadata metadata, double rateHz, boolean dcRemoved) {
        if (!(analysis.power().meanPower() > 0)) {
            return;
        }
        AnalysisFigures figures = new AnalysisFigures(analysis, metadata, rateHz);
        analysis.spectrum()
                .ifPresent(
                        spectrum -> report.figure(figures.spectrogram(spectrum)).figure(figures.spectrum(spectrum)));
        report.figure(figures.envelope(dcRemoved ? 0 : analysis.dc().power()));
        if (analysis.bursts().count() > 0) {
            report.figure(figures.ccdf());
        }
    }

    private Raster spectrogram(Spectrum spectrum) {
        Spectrogram cells = analysis.spectrogram();
        double[][] rows = new double[cells.rows()][cells.columns()];
        for (int row = 0; row < rows.length; row++) {
            for (int column = 0; column < cells.columns(); column++) {
                rows[row][column] = toneDbfs(cells.power(column, row));
            }
        }
        double[] sorted = Arrays.stream(rows)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double top = sorted.length == 0 ? 0 : Math.ceil(sorted[sorted.length - 1]);
        double bottom = sorted.length == 0 ? top : Math.floor(sorted[sorted.length / 20]);
        double lowestHz = spectrum.frequencyHz(0) - spectrum.binHz() / 2;
        double end = (double) (cells.firstSample() + cells.columns() * cells.columnSamples());
        return new Raster(
                "Spectrogram: the highest in each " + Units.time((double) cells.columnSamples() / rateHz),
                new Raster.Span(time.label(), time.at(cells.firstSample()), time.at(end)),
                new Raster.Span(frequency.label(), frequency.at(lowestHz), frequency.at(lowestHz + rateHz)),
                new Raster.Span(powerLabel(spectrum), Math.max(top - COLOUR_RANGE_DB, Math.min(bottom, top - 20)), top),
                rows);
    }

    private Figure spectrum(Spectrum whole) {
        Figure figure =
                new Figure("Mean spectrum", frequency.label(), powerLabel(whole)).with(curve("whole file", whole));
        if (analysis.bursts().rule().isPresent()) {
            analysis.bursts().spectrum().ifPresent(bursts -> figure.with(curve("over the bursts", bursts)));
        }
        return figure;
    }

    private Curve curve(String label, Spectrum spectrum) {
        IntFunction<Point> point =
                bin -> Point.of(frequency.at(spectrum.frequencyHz(bin)), toneDbfs(spectrum.power(bin)));
        return Curve.of(label, Style.TRACE, spectrum.size(), point);
    }

    private Figure envelope(double dcPower) {
        String title =
                "Power in each " + Units.time((double) analysis.envelope().columnSamples() / rateHz);
        Figure figure = new Figure(title, time.label(), "power, dBFS")
                .curve("peak", Style.TRACE, points(PowerTally::peakDbfs))
                .curve("mean", Style.TRACE, points(PowerTally::powerDbfs));
        analysis.bursts().rule().ifPresent(rule -> {
            double dbfs = Decibels.ofPower(rule.threshold());
            figure.curve(
                    dcPower > rule.threshold() ? "burst threshold, for the power less DC" : "burst threshold",
                    Style.THEORY,
                    List.of(
                            Point.of(time.at((double) analysis.bursts().ruleFrom()), dbfs),
                            Point.of(time.at((double) analysis.samples()), dbfs)));
        });
        return figure;
    }

    private List<Point> points(ToDoubleFunction<PowerTally> dbfs) {
        Envelope envelope = analysis.envelope();
        double zeroDbfs = analysis.power().peakDbfs() - ZERO_DB;
        return IntStream.range(0, envelope.columns())
                .mapToObj(n -> Point.of(
                        time.at((double) (n * envelope.columnSamples())),
                        Math.max(zeroDbfs, dbfs.applyAsDouble(envelope.column(n)))))
                .toList();
    }

    private Figure ccdf() {
        Ccdf ccdf = analysis.bursts().ccdf();
        String over = analysis.bursts().rule().isPresent() ? "the bursts alone" : "the whole file";
        double lastDb =
                Ccdf.gaussianLevelDb(1 / Math.max(100.0, (double) ccdf.power().samples()));
        return Figure.ofRates("CCDF of " + over, "power over the mean, dB", "share of samples above")
                .with(Views.distribution("measured", Style.LINE, ccdf))
                .with(Curve.theory("Gaussian noise", 0, lastDb, Ccdf::gaussianShare));
    }

    /** As an analyser shows it: a tone at a bin's centre reads its own power. */
    private static double toneDbfs(double binPower) {
        return Decibels.ofPower(Welch.NOISE_BINS * binPower);
    }

    private static String powerLabel(Spectrum spectrum) {
        return "dBFS in " + Units.si(SpectrumReport.resolutionHz(spectrum), "Hz");
    }
}
