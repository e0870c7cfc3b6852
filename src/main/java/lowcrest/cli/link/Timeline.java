package lowcrest.cli.link;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.io.Units;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Rationale;
import lowcrest.report.Figure;
import lowcrest.report.Report;
import lowcrest.report.Table;
import lowcrest.waveform.Profile;

/** A link's decisions over time, for the page. Of a long run it keeps every second frame, then every fourth, and so on. */
final class Timeline {
    private static final int MOST_POINTS = 2048;
    private static final int MOST_ROWS = 200;

    /** Goodput is averaged over this share of the points. */
    private static final int WINDOWS = 16;

    private static final Figure.Axis TIME = Figure.Axis.linear("time, s");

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
        report.figure(new Figure("SNR over time", TIME, Figure.Axis.linear("dB"))
                .curve("in the latest report", Figure.Style.TRACE, trace(Decision::snrDb))
                .curve("expected over the mode's need", Figure.Style.TRACE, trace(Decision::headroomDb))
                .curve("the outer loop's margin", Figure.Style.TRACE, trace(Decision::marginDb)));
        Figure modes = new Figure("Mode over time", TIME, Figure.Axis.linear("bits a symbol, after the code"));
        points.stream()
                .collect(Collectors.groupingBy(Decision::family, TreeMap::new, Collectors.toList()))
                .forEach((family, own) -> modes.curve(
                        family,
                        Figure.Style.MARKS,
                        own.stream()
                                .map(point -> Figure.Point.of(point.timeS(), point.bitsPerSymbol()))
                                .toList()));
        report.figure(modes);
        Figure drive = new Figure("Back-off over time", TIME, Figure.Axis.linear("dB"))
                .curve("output back-off", Figure.Style.TRACE, trace(Decision::backoffDb));
        if (!Double.isNaN(points.get(0).clipDb())) {
            drive.curve("clip level over the mean", Figure.Style.TRACE, trace(Decision::clipDb));
        }
        report.figure(drive);
        Figure goodput = new Figure("Goodput over time", TIME, Figure.Axis.linear("Mbit/s"))
                .curve("acknowledged, as a moving mean", Figure.Style.TRACE, acknowledged())
                .curve(
                        "expected of the waveform chosen",
                        Figure.Style.TRACE,
                        trace(point -> point.expectedBps() / 1e6));
        if (points.stream().anyMatch(point -> !point.runnerUp().isEmpty())) {
            goodput.curve(
                    "of the next best",
                    Figure.Style.TRACE,
                    trace(point -> point.runnerUpShare() * point.expectedBps() / 1e6));
        }
        report.figure(goodput).pageTable(reasons());
    }

    private List<Figure.Point> trace(ToDoubleFunction<Decision> value) {
        return points.stream()
                .map(point -> Figure.Point.of(point.timeS(), value.applyAsDouble(point)))
                .toList();
    }

    private List<Figure.Point> acknowledged() {
        int window = Math.max(4, points.size() / WINDOWS);
        return IntStream.range(window, points.size())
                .mapToObj(n -> {
                    Decision from = points.get(n - window);
                    Decision to = points.get(n);
                    return Figure.Point.of(
                            (from.timeS() + to.timeS()) / 2,
                            8e-6 * (to.acknowledgedBytes() - from.acknowledgedBytes()) / (to.timeS() - from.timeS()));
                })
                .toList();
    }

    private Table reasons() {
        Table table = new Table(
                new Table.Column("time_s", changes.size() < MOST_ROWS ? "at, s" : "at, s (the first)", "%.3f"),
                new Table.Column("mode", "mode changed to", "%s"),
                new Table.Column("cause", "why", "%s"),
                new Table.Column("snr_db", "SNR, dB", "%.1f"),
                new Table.Column("headroom_db", "to spare", "%.1f"),
                new Table.Column("doubt_db", "±", "%.1f"),
                new Table.Column("chance", "chance", "%.2f"),
                new Table.Column("runner_up", "next best", "%s"));
        for (Decision change : changes) {
            table.add(
                    change.timeS(),
                    change.mode().toString(),
                    change.cause().label(),
                    change.snrDb(),
                    change.headroomDb(),
                    change.doubtDb(),
                    change.chance(),
                    change.runnerUp().isEmpty()
                            ? ""
                            : change.runnerUp() + " at " + Units.percent(change.runnerUpShare()));
        }
        return table;
    }
}
