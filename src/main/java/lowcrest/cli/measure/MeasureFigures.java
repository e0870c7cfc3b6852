package lowcrest.cli.measure;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import lowcrest.dsp.Samples;
import lowcrest.lab.measure.Observer;
import lowcrest.lab.measure.Summary;
import lowcrest.lab.measure.Summary.Estimate;
import lowcrest.lab.pa.Views;
import lowcrest.modem.Scheme;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.report.Plot;
import lowcrest.report.Report;

/** The figures of {@code measure}: curves over its steps, and the frames that were kept from the last. */
record MeasureFigures(ExperimentOptions.Plan plan, List<Summary> summaries, Observer observer) {
    private static final int MOST_CONSTELLATIONS = 6;

    void addTo(Report report) {
        if (plan.experiment().steps().size() > 1) {
            addCurves(report);
        }
        addSamples(report);
    }

    private void addCurves(Report report) {
        String x = plan.stepLabel();
        add(report, Figure.ofRates("Frame loss", x, "share of frames lost"), row -> Estimate.of(row.lost()));
        add(
                report,
                Figure.ofRates("Raw bit errors", x, "error rate before the decoder"),
                row -> Estimate.of(row.raw()));
        add(report, Figure.ofRates("Decoded bit errors", x, "error rate"), row -> Estimate.of(row.decoded()));
        add(report, new Figure("EVM", x, "EVM, dB"), Summary::evmDb);
        add(report, new Figure("SNR on the training", x, "SNR, dB"), Summary::snrDb);
        add(report, new Figure("Received ACLR", x, "ACLR, dB"), Summary::aclrDb);
        add(report, new Figure("Received peaks", x, "a frame's PAPR, dB"), Summary::paprDb);
    }

    /** Draws one quantity of each scheme over the steps. */
    private void add(Report report, Figure figure, Function<Summary, Estimate> quantity) {
        for (Scheme scheme : plan.experiment().schemes()) {
            List<Point> points = summaries.stream()
                    .filter(summary -> summary.scheme().equals(scheme))
                    .map(summary -> quantity.apply(summary).at(plan.stepOf(summary)))
                    .toList();
            figure.curve(scheme.label(), Style.MEASURED, points);
        }
        report.figure(figure);
    }

    private void addSamples(Report report) {
        String when = plan.experiment().steps().size() > 1 ? ", at the last step" : "";
        List<Curve> peaks = new ArrayList<>();
        Map<String, Samples> frames = new LinkedHashMap<>();
        List<Plot> constellations = new ArrayList<>();
        for (int n = 0; n < observer.samples().size(); n++) {
            Observer.Sample sample = observer.samples().get(n);
            String label = plan.experiment().schemes().get(n).label();
            if (!sample.frames().isEmpty()) {
                peaks.add(Views.distribution(label, Style.LINE, sample.heard()));
                peaks.add(Views.distribution(label + ", ideal", Style.THEORY, sample.ideal()));
                if (sample.frames().get(0).capacity() >= Views.SPECTRUM_BINS) {
                    frames.put(label, sample.frames().get(0));
                }
                constellations.add(
                        Views.constellation(Map.of(label, sample.symbols().get(0)))
                                .titled(label + when));
            }
        }
        if (!frames.isEmpty()) {
            report.figure(Views.peaks(Map.of()).with(peaks).titled("Received peaks" + when))
                    .figure(Views.spectra(frames, plan.experiment().profile().sampleRateHz())
                            .titled("One frame's spectrum" + when));
        }
        constellations.stream().limit(MOST_CONSTELLATIONS).forEach(report::figure);
    }
}
