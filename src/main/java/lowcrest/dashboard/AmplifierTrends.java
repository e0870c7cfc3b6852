package lowcrest.dashboard;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import lowcrest.amplifier.TrueEmission;
import lowcrest.amplifier.learn.LearntCurves;
import lowcrest.io.Units;
import lowcrest.station.learn.Learning;
import lowcrest.station.learn.Observed;
import lowcrest.station.watch.SendTap;

/** What a sender learns of its amplifier, and its ACLR as it believes it, as an observer measures it and as a simulation knows it. */
final class AmplifierTrends {
    private static final String ONLY_SIMULATED = "known only to the simulation";
    private static final String DRIVE = "drive's amplitude, of full scale";

    /** What is not known is NaN. */
    private record Point(
            double timeS,
            double driveDbfs,
            double capDbfs,
            double believedDb,
            double observedDb,
            double trueDb,
            double limitDb) {}

    private final SendTap sender;
    private final Deque<Point> points = new ArrayDeque<>();

    AmplifierTrends(SendTap sender) {
        this.sender = sender;
    }

    void add(Interval last) {
        points.add(new Point(
                last.to.timeS(),
                last.sent.driveDbfs(),
                state().map(Learning.State::capDbfs).orElse(Double.NaN),
                last.sent.aclrDb(),
                observed().map(Observed::latestAclrDb).orElse(Double.NaN),
                sender.truth().map(TrueEmission::latestAclrDb).orElse(Double.NaN),
                sender.limitDb()));
        while (points.getFirst().timeS < last.to.timeS() - Trends.SPAN_S) {
            points.removeFirst();
        }
    }

    /** Those that stand beside the believed ACLR. */
    List<Tile> tiles() {
        List<Tile> tiles = new ArrayList<>();
        sender.truth()
                .ifPresent(truth -> tiles.add(
                        new Tile("true-aclr", "True ACLR", Numbers.db(truth.latestAclrDb()), ONLY_SIMULATED)));
        observed()
                .ifPresent(observed -> tiles.add(new Tile(
                        "observed-aclr",
                        "Observed ACLR",
                        Numbers.db(observed.latestAclrDb()),
                        "measured, in " + observed.measured() + " of " + observed.heard() + " frames heard")));
        state().ifPresent(state -> tiles.add(new Tile(
                "learning",
                "Learning",
                !state.hasLearnt() ? "waiting" : state.settled() ? "settled" : "adapting",
                "from " + Units.count(state.excerpts(), "excerpt"))));
        return tiles;
    }

    /** None for a sender whose model is all that is known. */
    List<Panel> panels() {
        List<Panel> panels = new ArrayList<>();
        if (!points.isEmpty() && (sender.truth().isPresent() || state().isPresent())) {
            panels.add(aclr());
            panels.add(drive());
        }
        state().ifPresent(state -> panels.addAll(curves(state)));
        return panels;
    }

    private Optional<Learning.State> state() {
        return sender.learning().map(Learning::state);
    }

    private Optional<Observed> observed() {
        return sender.learning().flatMap(Learning::observed);
    }

    private Panel aclr() {
        String caption = "Believed: by the sender's model."
                + (observed().isPresent() ? " Observed: measured in the adjacent channels." : "")
                + (sender.truth().isPresent()
                        ? " True: of the hidden amplifier, over 100 ms; " + ONLY_SIMULATED + "."
                        : "");
        double[] all = points.stream()
                .flatMapToDouble(
                        point -> DoubleStream.of(point.believedDb, point.observedDb, point.trueDb, point.limitDb))
                .filter(Double::isFinite)
                .toArray();
        if (all.length == 0) {
            return Panel.waiting("aclr", "ACLR", Trends.NOTHING_LATELY);
        }
        Panel panel = overTime("aclr", "ACLR", caption)
                .axisAround("ACLR, dB", all, 2 * Math.floor(all[0] / 2) - 2, 2 * Math.ceil(all[0] / 2) + 2, 2);
        addLine(panel, "believed", Panel.Style.LINE, Panel.Ink.SENT, Point::believedDb);
        addLine(panel, "observed", Panel.Style.LINE, Panel.Ink.HEARD, Point::observedDb);
        addLine(panel, "true", Panel.Style.LINE, Panel.Ink.PLAN, Point::trueDb);
        addLine(panel, "limit", Panel.Style.DASHED, Panel.Ink.LIMIT, Point::limitDb);
        return panel;
    }

    private Panel drive() {
        Panel panel = overTime(
                        "drive", "Drive", "What the converter gets. While learning, its peaks are held at the cap.")
                .axisAround("drive, dBFS", values(Point::driveDbfs), -20, 0, 5);
        addLine(panel, "mean", Panel.Style.LINE, Panel.Ink.SENT, Point::driveDbfs);
        addLine(panel, "cap", Panel.Style.DASHED, Panel.Ink.LIMIT, Point::capDbfs);
        return panel;
    }

    private static List<Panel> curves(Learning.State state) {
        String amplitudeTitle = "AM/AM, as learnt";
        String phaseTitle = "AM/PM, as learnt";
        if (!state.hasLearnt()) {
            String why = "No excerpt has been heard yet.";
            return List.of(Panel.waiting("am-am", amplitudeTitle, why), Panel.waiting("am-pm", phaseTitle, why));
        }
        LearntCurves curves = LearntCurves.of(state.model());
        double[] drive = array(curves.drive());
        double[] phaseDeg = array(curves.phaseDeg());
        double[] diagonal = {0, 1};
        return List.of(
                Panel.of("am-am", amplitudeTitle, "For a steady carrier, at unit gain. It ends at the drive's cap.")
                        .axis("x", DRIVE, 0, 1)
                        .axis("y", "output's amplitude", 0, 1)
                        .series("learnt", Panel.Style.LINE, Panel.Ink.SENT, drive, array(curves.output()))
                        .series("linear", Panel.Style.DASHED, Panel.Ink.FAINT, diagonal, diagonal),
                Panel.of("am-pm", phaseTitle, "The turn of a steady carrier's phase, up to the drive's cap.")
                        .axis("x", DRIVE, 0, 1)
                        .axisAround("phase, degrees", phaseDeg, -5, 5, 5)
                        .series("", Panel.Style.LINE, Panel.Ink.SENT, drive, phaseDeg));
    }

    private static Panel overTime(String id, String title, String caption) {
        return Panel.of(id, title, caption).axis("x", Trends.TIME, Trends.SPAN_S, 0);
    }

    /** A figure that was never known gets no line. */
    private void addLine(Panel panel, String name, Panel.Style style, Panel.Ink ink, ToDoubleFunction<Point> figure) {
        double[] values = values(figure);
        if (Arrays.stream(values).anyMatch(Double::isFinite)) {
            panel.series(name, style, ink, values(point -> points.getLast().timeS - point.timeS), values);
        }
    }

    private double[] values(ToDoubleFunction<Point> figure) {
        return points.stream().mapToDouble(figure).toArray();
    }

    private static double[] array(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
