package lowcrest.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import lowcrest.report.Figure.Axis;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import org.junit.jupiter.api.Test;

class FramingTest {
    private static final List<Point> WATERFALL =
            List.of(Point.of(0, 0.1), Point.of(10, 1e-9), Point.of(20, 1e-20), Point.of(90, 1e-30));

    private static Figure rates() {
        return Figure.ofRates("", "x", "y");
    }

    private static Scale y(Figure figure) {
        return Framing.of(figure).y();
    }

    @Test
    void aLinearAxisFitsItsDataAndIntervals() {
        Scale y = y(new Figure("", "x", "y")
                .curve("", Style.MEASURED, List.of(new Point(0, 905, 900, 910), Point.of(1, 1000))));
        assertEquals(new Scale("y", false, 896, 1004, 20), y);
    }

    @Test
    void theoryReachesAtMostADecadeBelowWhatWasMeasured() {
        for (double lowest : new double[] {1e-4, 1.01e-4, 3e-4, 9.9e-4}) {
            Scale y = y(
                    rates().curve("", Style.THEORY, WATERFALL).curve("", Style.MEASURED, List.of(Point.of(5, lowest))));
            double below = Math.log10(lowest) - y.min();
            assertTrue(below > 0 && below <= 1, lowest + " lies " + below + " decades up");
        }
    }

    @Test
    void theoryAloneReachesItsOwnEnd() {
        assertEquals(-30, y(rates().curve("", Style.THEORY, WATERFALL)).min());
    }

    @Test
    void whatLiesBelowTheAxisDoesNotWidenTheFigure() {
        Figure figure =
                rates().curve("", Style.THEORY, WATERFALL).curve("", Style.MEASURED, List.of(Point.of(5, 1e-5)));
        assertEquals(10, Framing.of(figure).x().max(), 0.5);
    }

    @Test
    void anIntervalThatAlmostReachesZeroAddsNoDecades() {
        Point point = new Point(0, 3e-4, 1e-15, 0.01);
        assertEquals(-4, y(rates().curve("", Style.MEASURED, List.of(point))).min());
    }

    @Test
    void onlyAMeasuredZeroWithAnIntervalStaysOnALogarithmicAxis() {
        Point bound = new Point(0, 0, 0, 3e-6);
        List<Point> points = List.of(
                bound, Point.of(1, 0), Point.of(2, -1), Point.of(Double.NaN, 1), Point.of(3, Double.POSITIVE_INFINITY));
        for (Style style : Style.values()) {
            assertEquals(
                    style == Style.MEASURED ? List.of(bound) : List.of(),
                    Framing.of(rates().curve("", style, points)).curves().get(0).points());
        }
    }

    @Test
    void oneValueStillGivesAnAxisSomeLength() {
        for (double value : new double[] {0, 1, -5, 1e-12, 1e12}) {
            for (boolean logarithmic : new boolean[] {false, true}) {
                Scale y = y(new Figure("", new Axis("x", false), new Axis("y", logarithmic))
                        .curve("", Style.MARKS, List.of(Point.of(0, value))));
                double steps = (y.max() - y.min()) / y.step();
                assertTrue(steps >= 1 && steps <= 12, y + " for " + value);
            }
        }
    }

    private static double span(Figure figure, double low, double high) {
        Scale y = y(figure.curve("", Style.TRACE, List.of(Point.of(0, low), Point.of(1, high))));
        return y.max() - y.min();
    }

    @Test
    void aRippleIsNotStretchedToFullHeight() {
        assertEquals(6, span(new Figure("", "x", "SNR, dB"), -25.08, -25), 0.5);
        assertEquals(6, span(new Figure("", "x", "dBFS"), 0, 0.01), 0.5);
        assertEquals(20, span(new Figure("", "x", "dB").spanning(20), -25.08, -25), 2);
        assertEquals(100, span(new Figure("", "x", "Hz"), 1000, 1000.1), 10);
        assertEquals(5, span(new Figure("", "x", "Mbit/s").fromZero(), 4.9, 5), 0.5);
        assertEquals(30, span(new Figure("", "x", "SNR, dB"), 0, 30), 3);
    }

    @Test
    void aSquareFigureHasOneScaleForBothAxes() {
        Framing framing = Framing.of(
                new Figure("", "I", "I").square().curve("", Style.DOTS, List.of(Point.of(1, 0.1), Point.of(-0.5, 0))));
        assertEquals(framing.x(), framing.y());
        assertEquals(-framing.x().max(), framing.x().min());
        assertEquals(1, framing.x().max(), 0.1);
    }

    @Test
    void aLineFallsToTheFloorAtItsFirstZeroWhichAddsNoDecades() {
        List<Point> clipped = List.of(Point.of(0, 0.5), Point.of(5, 0.02), Point.of(5.1, 0), Point.of(9, 0));
        Framing framing = Framing.of(rates().curve("", Style.LINE, clipped));
        assertEquals(clipped.subList(0, 3), framing.curves().get(0).points());
        assertEquals(-2, framing.y().min());
    }

    @Test
    void aFigureSaysWhatItCannotDraw() {
        Figure figure = rates().curve("one", Style.TRACE, List.of(Point.of(0, 0.1)))
                .curve("unknown", Style.TRACE, List.of(Point.of(0, Double.NaN)))
                .curve("under the axis", Style.THEORY, WATERFALL.subList(1, 3));
        Framing framing = Framing.of(figure);
        assertEquals(
                List.of(1, 0, 0),
                framing.curves().stream().map(curve -> curve.points().size()).toList());
        assertEquals(
                List.of(
                        "Nothing to draw for: unknown; under the axis.",
                        "Too little data for a curve: only single points."),
                framing.notes());
        assertEquals(List.of(), Framing.of(Examples.errorRates()).notes());
    }

    @Test
    void theFiguresOfOneRunCanShareTheirFirstAxis() {
        Scale x = Framing.of(new Figure("", "x", "y").across(0, 10).curve("", Style.TRACE, List.of(Point.of(7, 1))))
                .x();
        assertEquals(List.of(-0.4, 10.4), List.of(x.min(), x.max()));
    }

    @Test
    void oneProbabilityGetsNoAxisAboveOne() {
        assertEquals(
                0, y(rates().curve("", Style.MARKS, List.of(Point.of(0, 0.5)))).max(), 1e-12);
    }
}
