package lowcrest.report;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.report.Table.Column;

/** Made-up results with the shapes and sizes of real ones. */
final class Examples {
    private Examples() {}

    /** Four figures, which between them have every style. */
    static Report report() {
        return new Report("Adaptive waveforms lower the peaks by 2.1 dB")
                .line("Channel", "ETU at 5 Hz Doppler, through a Rapp amplifier with p = 2")
                .line("Frames", "20000 per point")
                .table(claims(30))
                .figure(errorRates())
                .figure(peaks())
                .figure(loading())
                .figure(rates());
    }

    static Table claims(int rows) {
        Table table = new Table(
                new Column("claim", "Claim", "%s"),
                new Column("published", "Published", "%s"),
                new Column("measured", "Measured", "%s"),
                new Column("holds", "Holds", "%s"));
        for (int row = 0; row < rows; row++) {
            table.add(
                    "Pruning the wavelet packet tree lowers the PAPR that one symbol in a thousand exceeds",
                    "2.5 dB below OFDM with 128 subcarriers",
                    "2.1 dB (2.0 to 2.2) for " + label(row),
                    row % 3 == 0 ? "partly" : "yes");
        }
        return table;
    }

    static String label(int curve) {
        return "awpm:alpha=-10.45,beta0=2." + (63 + curve) + ",filters=real 16qam";
    }

    static Figure errorRates() {
        Figure figure = Figure.ofRates("Bit error rate, 16-QAM", "Eb/N0 (dB)", "BER");
        for (int curve = 0; curve < 12; curve++) {
            double lossDb = 0.7 * curve;
            figure.curve(label(curve), Style.MEASURED, points(11, 0, 2, x -> counted(x, rate(x - lossDb), 1e6)));
        }
        return figure.curve("AWGN theory", Style.THEORY, points(81, 0, 0.25, x -> Point.of(x, rate(x))))
                .curve("Rayleigh theory", Style.THEORY, points(81, 0, 0.25, x -> Point.of(x, 0.5 / (1 + power(x)))));
    }

    static Figure peaks() {
        Figure figure = Figure.ofRates("PAPR", "Threshold (dB)", "P(PAPR > threshold)");
        for (int curve = 0; curve < 3; curve++) {
            double gainDb = curve;
            figure.curve(label(curve), Style.LINE, points(1500, 4, 0.008, x -> counted(x, ccdf(x + gainDb), 2e4)));
        }
        return figure.curve("Gaussian", Style.THEORY, points(100, 4, 0.12, x -> Point.of(x, ccdf(x - 0.2))));
    }

    static HeatMap loading() {
        double[][] bits = new double[32][128];
        for (int y = 0; y < 32; y++) {
            for (int x = 0; x < 128; x++) {
                bits[y][x] = Math.round(3 + 2 * Math.sin(x / 9.0 + y / 7.0) + Math.cos(x / 4.0));
            }
        }
        return new HeatMap("Bit loading", "Subcarrier", "Symbol", "Bits per atom", bits);
    }

    static Figure rates() {
        return new Figure("Rate as the channel fades", "Time (s)", "Rate (kbit/s)")
                .curve(
                        "chosen",
                        Style.STEPS,
                        points(20, 0, 0.5, t -> Point.of(t, 900 + 100 * Math.rint(2 * Math.sin(t)))))
                .curve("delivered", Style.MARKS, points(38, 0, 0.25, t -> Point.of(t, 850 + 180 * Math.sin(t))));
    }

    private static List<Point> points(int count, double first, double step, DoubleFunction<Point> point) {
        return IntStream.range(0, count)
                .mapToObj(n -> point.apply(first + n * step))
                .toList();
    }

    private static Point counted(double x, double probability, double trials) {
        double events = Math.floor(probability * trials);
        double spread = 2 * Math.sqrt(events * (1 - probability));
        return new Point(
                x, events / trials, Math.max(0, events - spread) / trials, Math.min(1, (events + spread + 3) / trials));
    }

    private static double rate(double ebN0Db) {
        return 0.2 * Math.exp(-0.45 * power(ebN0Db));
    }

    private static double ccdf(double thresholdDb) {
        return 1 - Math.pow(1 - Math.exp(-power(thresholdDb)), 358);
    }

    private static double power(double db) {
        return Math.pow(10, db / 10);
    }
}
