package lowcrest.cli.wifi;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.dsp.Decibels;
import lowcrest.io.Units;
import lowcrest.lab.link.EmissionReport;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;
import lowcrest.wifi.Rate;
import lowcrest.wifi.WifiFrame;

/** What a person is shown of any number of Wi-Fi frames: totals by rate, the first few, and a random sample as figures. */
final class WifiSummary {
    private static final int MOST_LISTED = 50;
    private static final int MOST_DRAWN = 2000;

    /** One frame in the figures, which have a curve for each kind. Kinds with no EVM rank last, to keep the colours. */
    private record Mark(
            int rank, String kind, double timeMs, double evmDb, double snrDb, double offsetKhz, double paprDb) {}

    /** The good frames' figures, and a count of the bad. */
    private static final class Totals {
        final DoubleSummaryStatistics errorPower = new DoubleSummaryStatistics();
        final DoubleSummaryStatistics snrDb = new DoubleSummaryStatistics();
        final DoubleSummaryStatistics paprDb = new DoubleSummaryStatistics();
        long bad;
    }

    private final Map<Rate, Totals> rates = new EnumMap<>(Rate.class);
    private final List<Mark> marks = new ArrayList<>();
    private final SplittableRandom random;
    private final Table first = new Table(
            new Table.Column("sample", "sample", "%d"),
            new Table.Column("kind", "frame", "%s"),
            new Table.Column("length", "bytes", "%.0f"),
            new Table.Column("fcs", "FCS", "%s"),
            new Table.Column("snr_db", "SNR, dB", "%.1f"),
            new Table.Column("evm_db", "EVM, dB", "%.1f"),
            new Table.Column("cfo_khz", "carrier, kHz", "%.1f"),
            new Table.Column("papr_db", "PAPR, dB", "%.1f"));
    private final AtomicLong good = new AtomicLong();
    private long later;
    private long frames;

    WifiSummary(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Counts the good frames so far. Any thread may call it. */
    long good() {
        return good.get();
    }

    /** Frames of a later standard. */
    long later() {
        return later;
    }

    void add(WifiFrame frame, long sample) {
        boolean decoded = frame.standard() == WifiFrame.Standard.A_G;
        if (decoded) {
            count(frame);
        } else {
            later++;
        }
        // Reservoir sampling, since every n-th frame could be all acknowledgements.
        long place = ++frames <= MOST_DRAWN ? marks.size() : random.nextLong(frames);
        if (place >= MOST_DRAWN) {
            return;
        }
        String kind =
                decoded ? frame.rate().mbps() + " Mbit/s" : frame.standard().label();
        boolean bad = decoded && !frame.fcsOk();
        Mark mark = new Mark(
                frame.fcsOk() ? frame.rate().mbps() : bad ? Integer.MAX_VALUE - 1 : Integer.MAX_VALUE,
                bad ? "bad FCS" : kind,
                (double) frame.startNanos() / 1e6,
                frame.evmDb(),
                frame.snrDb(),
                frame.carrierOffsetHz() / 1e3,
                frame.paprDb());
        if (place == marks.size()) {
            marks.add(mark);
        } else {
            marks.set((int) place, mark);
        }
        if (frames <= MOST_LISTED) {
            String fcs = bad ? "bad" : decoded ? "good" : "-";
            double length = decoded ? frame.length() : Double.NaN;
            first.add(sample, kind, length, fcs, mark.snrDb, mark.evmDb, mark.offsetKhz, mark.paprDb);
        }
    }

    Report report(String duration) {
        long bad = frames - later - good();

        Report report = new Report(Units.count(good(), "good 802.11a/g frame") + " and " + bad + " with a bad FCS in "
                        + duration + ".")
                .value("frames_ok", good())
                .value("frames_bad", bad)
                .value("frames_other", later)
                .table("rates", byRate())
                .table(first);
        EmissionReport.addBasis(report, EmissionBasis.MEASURED);
        if (later > 0) {
            report.line("not decoded", Units.count(later, "frame") + " of 802.11n or ac");
        }
        if (frames > MOST_LISTED) {
            report.line("listed", "the first " + MOST_LISTED + " frames; --csv and --json have the rest");
        }
        if (frames > 0) {
            report.line("PAPR", "of each frame, " + WifiFrame.PAPR_OVERSAMPLE + " times oversampled");
            report.figure(figure("EVM", "EVM, dB", Mark::evmDb))
                    .figure(figure("SNR", "SNR, dB", Mark::snrDb))
                    .figure(figure("Carrier offset", "offset, kHz", Mark::offsetKhz))
                    .figure(figure("PAPR", "PAPR, dB", Mark::paprDb));
        }
        return report;
    }

    private void count(WifiFrame frame) {
        Totals totals = rates.computeIfAbsent(frame.rate(), rate -> new Totals());
        if (frame.fcsOk()) {
            good.incrementAndGet();
            totals.errorPower.accept(Decibels.toPower(frame.evmDb()));
            totals.snrDb.accept(frame.snrDb());
            totals.paprDb.accept(frame.paprDb());
        } else {
            totals.bad++;
        }
    }

    private Table byRate() {
        return new Rows<>(rates.keySet())
                .column("rate_mbps", "rate", "%d", Rate::mbps)
                .split(rate -> List.of(Objects.requireNonNull(rates.get(rate))))
                .column("frames_ok", "good", "%d", totals -> totals.snrDb.getCount())
                .column("frames_bad", "bad", "%d", totals -> totals.bad)
                .column("snr_db", "mean SNR, dB", "%.1f", totals -> mean(totals.snrDb))
                .column("evm_db", "RMS EVM, dB", "%.1f", totals -> Decibels.ofPower(mean(totals.errorPower)))
                .column("papr_db", "mean PAPR, dB", "%.1f", totals -> mean(totals.paprDb));
    }

    private Figure figure(String quantity, String label, ToDoubleFunction<Mark> value) {
        String which =
                frames > MOST_DRAWN ? " of " + Units.count(MOST_DRAWN, "frame") + " drawn at random" : " of each frame";
        Figure figure = new Figure(quantity + which, "time, ms", label);
        Map<Mark, List<Point>> curves =
                new TreeMap<>(Comparator.comparingInt(Mark::rank).thenComparing(Mark::kind));
        marks.stream()
                .filter(mark -> Double.isFinite(value.applyAsDouble(mark)))
                .sorted(Comparator.comparingDouble(Mark::timeMs))
                .forEach(mark -> curves.computeIfAbsent(mark, kind -> new ArrayList<>())
                        .add(Point.of(mark.timeMs, value.applyAsDouble(mark))));
        curves.forEach((mark, points) -> figure.curve(mark.kind, Style.MARKS, points));
        return figure;
    }

    private static double mean(DoubleSummaryStatistics values) {
        return values.getCount() == 0 ? Double.NaN : values.getAverage();
    }
}
