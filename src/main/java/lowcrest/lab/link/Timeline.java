package lowcrest.lab.link;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.io.Units;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Rationale;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;
import lowcrest.waveform.Profile;

/** A link's decisions over time, for the page. Of a long run it keeps every second frame, then every fourth, and so on. */
final class Timeline {
    private static final int MOST_POINTS = 2048;
    private static final int MOST_ROWS = 200;

    /** Goodput is averaged over this share of the points. */
    private static final int WINDOWS = 16;

    private static final String TIME = "time, s";

    private final Profile profile;
    private List<Decision> points = new ArrayList<>();
    private final List<Decision> changes = new ArrayList<>();
    private long frames;
    private long stride = 1;

    Timeline(Profile profile) {
        this.profile = profile;
    }

    /** Takes each frame that has a payload. */
    void add(OutgoingFrame frame) {
        if (changes.size() < MOST_ROWS
                && (changes.isEmpty() || changes.get(changes.size() - 1).mode() != frame.plan.mode)) {
            changes.add(Decision.of(frame, profile));
        }
        if (frames++ % stride == 0) {
            points.add(Decision.of(frame, profile));
        }
        if (points.size() == MOST_POINTS) {
            points = IntStream.range(0, MOST_POINTS / 2)
                    .mapToObj(n -> points.get(2 * n))
                    .collect(Collectors.toCollection(ArrayList::new));
            stride *= 2;
        }
    }

    void describe(Report report) {
        if (points.stream().allMatch(point -> point.cause() == Rationale.Cause.NO_FEEDBACK)) {
            return;
        }
        report.figure(overTime("SNR over time", "SNR, dB")
                .with(trace("in the latest report", Decision::snrDb))
                .with(trace("expected over the mode's need", Decision::headroomDb))
                .with(trace("the outer loop's margin", Decision::marginDb)));
        Figure modes =
                overTime("Mode over time", "bits a symbol, after the code").fromZero();
        points.stream()
                .collect(Collectors.groupingBy(Decision::family, TreeMap::new, Collectors.toList()))
                .forEach((family, own) ->
                        modes.with(Curve.of(family, Style.MARKS, own, Decision::timeS, Decision::bitsPerSymbol)));
        report.figure(modes);
        Figure drive = overTime("Back-off over time", "level, dB").with(trace("output back-off", Decision::backoffDb));
        if (!Double.isNaN(points.get(0).clipDb())) {
            drive.with(trace("clip level over the mean", Decision::clipDb));
        }
        report.figure(drive);
        Figure goodput = overTime("Goodput over time", "goodput, Mbit/s")
                .fromZero()
                .curve("acknowledged, as a moving mean", Style.TRACE, acknowledged())
                .with(trace("expected of the waveform chosen", point -> point.expectedBps() / 1e6));
        if (points.stream().anyMatch(point -> !point.runnerUp().isEmpty())) {
            goodput.with(trace("of the next best", point -> point.runnerUpShare() * point.expectedBps() / 1e6));
        }
        report.figure(goodput).pageTable(reasons());
    }

    private Figure overTime(String title, String yLabel) {
        return new Figure(title, TIME, yLabel)
                .across(0, points.get(points.size() - 1).timeS());
    }

    private Curve trace(String label, ToDoubleFunction<Decision> value) {
        return Curve.of(label, Style.TRACE, points, Decision::timeS, value);
    }

    private List<Point> acknowledged() {
        int window = Math.max(4, points.size() / WINDOWS);
        return IntStream.range(window, points.size())
                .mapToObj(n -> {
                    Decision from = points.get(n - window);
                    Decision to = points.get(n);
                    return Point.of(
                            (from.timeS() + to.timeS()) / 2,
                            8e-6 * (to.acknowledgedBytes() - from.acknowledgedBytes()) / (to.timeS() - from.timeS()));
                })
                .toList();
    }

    private Table reasons() {
        return new Rows<>(changes)
                .column("time_s", changes.size() < MOST_ROWS ? "at, s" : "at, s (the first)", "%.3f", Decision::timeS)
                .column("mode", "mode changed to", "%s", Decision::mode)
                .column("cause", "why", "%s", change -> change.cause().label())
                .column("snr_db", "SNR, dB", "%.1f", Decision::snrDb)
                .column("headroom_db", "to spare", "%.1f", Decision::headroomDb)
                .column("doubt_db", "±", "%.1f", Decision::doubtDb)
                .column("chance", "chance", "%.2f", Decision::chance)
                .column("runner_up", "next best", "%s", Timeline::runnerUp);
    }

    private static String runnerUp(Decision change) {
        return change.runnerUp().isEmpty() ? "" : change.runnerUp() + " at " + Units.percent(change.runnerUpShare());
    }
}
