package lowcrest.lab.link;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import lowcrest.amplifier.TrueEmission;
import lowcrest.amplifier.learn.LearntCurves;
import lowcrest.io.Units;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Style;
import lowcrest.report.Report;
import lowcrest.station.TransmitNode;
import lowcrest.station.learn.Learning;
import lowcrest.station.learn.LearningCourse;
import lowcrest.station.learn.Observed;

/** The figures of a sender that learns its amplifier: its curves as they grew, and its levels and ACLR over time. */
final class LearningFigures {
    private static final String TIME = "time, s";
    private static final String DRIVE = "drive's amplitude, of full scale";

    private LearningFigures() {}

    /** Adds nothing for a sender that does not learn. */
    static void add(Report report, TransmitNode.Result sent, double limitDb, Optional<TrueEmission> truth) {
        List<LearningCourse.Point> points =
                sent.course().map(LearningCourse::points).orElse(List.of());
        if (points.isEmpty()) {
            return;
        }
        sent.learnt()
                .filter(Learning.State::hasLearnt)
                .ifPresent(last -> addCurves(report, sent.course().orElseThrow().snapshots(), last));
        report.figure(new Figure("Levels while learning", TIME, "level, dBFS")
                .with(trace("the drive's cap", points, LearningCourse.Point::capDbfs))
                .with(trace("mean drive", points, LearningCourse.Point::driveDbfs))
                .with(trace("mean output, by the model, at unit gain", points, LearningCourse.Point::outputDb)));

        Figure backoff = new Figure(
                        "Back-off while learning",
                        TIME,
                        truth.isPresent() ? "back-off, dB" : "back-off, dB from the output at the cap")
                .with(trace("believed, from the output at the cap", points, LearningCourse.Point::backoffDb));
        Figure aclr = new Figure("ACLR while learning", TIME, "ACLR, dB")
                .with(trace("believed", points, LearningCourse.Point::aclrDb));
        truth.map(TrueEmission::course).ifPresent(course -> {
            backoff.with(Curve.of(
                    "true, from saturation (simulated)",
                    Style.TRACE,
                    course,
                    TrueEmission.Point::timeS,
                    TrueEmission.Point::backoffDb));
            aclr.with(Curve.of(
                    "true (simulated)", Style.TRACE, course, TrueEmission.Point::timeS, TrueEmission.Point::aclrDb));
        });
        sent.observed()
                .filter(observed -> observed.measured() > 0)
                .ifPresent(observed -> aclr.with(Curve.of(
                        "measured by the observer",
                        Style.TRACE,
                        observed.course(),
                        Observed.Point::timeS,
                        Observed.Point::aclrDb)));
        aclr.level("limit", limitDb);
        report.figure(backoff).figure(aclr);
    }

    /** The latest is drawn first, so that the shorter ones lie over it. */
    private static void addCurves(Report report, List<Learning.State> snapshots, Learning.State last) {
        Figure amplitude = new Figure("AM/AM, as it was learnt", DRIVE, "output's amplitude, at unit gain");
        Figure phase = new Figure("AM/PM, as it was learnt", DRIVE, "phase, degrees").spanning(10);
        Stream.concat(snapshots.stream(), Stream.of(last))
                .distinct()
                .sorted(Comparator.comparingDouble(Learning.State::timeS).reversed())
                .forEach(state -> {
                    LearntCurves curves = LearntCurves.of(state.model());
                    String label = Units.format("at %.2f s", state.timeS());
                    amplitude.with(curve(label, curves.drive(), curves.output()));
                    phase.with(curve(label, curves.drive(), curves.phaseDeg()));
                });
        amplitude.with(Curve.theory("linear", 0, last.model().saturationAmplitude(), drive -> drive));
        report.figure(amplitude).figure(phase);
    }

    private static Curve curve(String label, List<Double> x, List<Double> y) {
        return Curve.of(label, Style.LINE, x.size(), n -> Figure.Point.of(x.get(n), y.get(n)));
    }

    private static Curve trace(
            String label, List<LearningCourse.Point> points, ToDoubleFunction<LearningCourse.Point> value) {
        return Curve.of(label, Style.TRACE, points, LearningCourse.Point::timeS, value);
    }
}
