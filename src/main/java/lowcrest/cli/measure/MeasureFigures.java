package lowcrest.cli.measure;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import lowcrest.cli.results.Figures;
import lowcrest.dsp.Samples;
import lowcrest.lab.measure.Observer;
import lowcrest.lab.measure.Summary;
import lowcrest.lab.pa.Views;
import lowcrest.lab.plot.Plot;
import lowcrest.lab.plot.Trace;
import lowcrest.modem.Scheme;
import lowcrest.report.Figure;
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
        report.figure(curves(
                        "Frame loss",
                        Figure.Axis.logarithmic("share of frames lost"),
                        summary -> Summary.Figure.of(summary.lost())))
                .figure(curves(
                        "Raw bit errors",
                        Figure.Axis.logarithmic("error rate before the decoder"),
                        summary -> Summary.Figure.of(summary.raw())))
                .figure(curves(
                        "Decoded bit errors",
                        Figure.Axis.logarithmic("error rate"),
                        summary -> Summary.Figure.of(summary.decoded())))
                .figure(curves("EVM", Figure.Axis.linear("EVM, dB"), Summary::evmDb))
                .figure(curves("SNR on the training", Figure.Axis.linear("SNR, dB"), Summary::snrDb))
                .figure(curves("Received ACLR", Figure.Axis.linear("ACLR, dB"), Summary::aclrDb))
                .figure(curves("Received peaks", Figure.Axis.linear("a frame's PAPR, dB"), Summary::paprDb));
    }

    private Figure curves(String title, Figure.Axis y, Function<Summary, Summary.Figure> figure) {
        Figure plot = new Figure(title, Figure.Axis.linear(plan.stepLabel()), y);
        for (Scheme scheme : plan.experiment().schemes()) {
            plot.curve(
                    scheme.label(),
                    Figure.Style.MEASURED,
                    summaries.stream()
                            .filter(summary -> summary.scheme().equals(scheme))
                            .map(summary -> {
                                Summary.Figure value = figure.apply(summary);
                                return new Figure.Point(plan.stepOf(summary), value.value(), value.low(), value.high());
                            })
                            .toList());
        }
        return plot;
    }

    private void addSamples(Report report) {
        String when = plan.experiment().steps().size() > 1 ? ", at the last step" : "";
        List<Trace> peaks = new ArrayList<>();
        Map<String, Samples> frames = new LinkedHashMap<>();
        List<Plot> constellations = new ArrayList<>();
        for (int n = 0; n < observer.samples().size(); n++) {
            Observer.Sample sample = observer.samples().get(n);
            String label = plan.experiment().schemes().get(n).label();
            if (!sample.frames().isEmpty()) {
                peaks.add(Views.distribution(label, Trace.Kind.DENSE, sample.heard()));
                peaks.add(Views.distribution(label + ", ideal", Trace.Kind.THEORY, sample.ideal()));
                if (sample.frames().get(0).capacity() >= Views.SPECTRUM_BINS) {
                    frames.put(label, sample.frames().get(0));
                }
                constellations.add(
                        Views.constellation(Map.of(label, sample.symbols().get(0)))
                                .titled(label + when));
            }
        }
        if (!frames.isEmpty()) {
            report.figure(Figures.of(Views.peaks(peaks).titled("Received peaks" + when)))
                    .figure(Figures.of(
                            Views.spectra(frames, plan.experiment().profile().sampleRateHz())
                                    .titled("One frame's spectrum" + when)));
        }
        constellations.stream().limit(MOST_CONSTELLATIONS).forEach(plot -> report.figure(Figures.of(plot)));
    }
}
