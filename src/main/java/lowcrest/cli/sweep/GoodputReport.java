package lowcrest.cli.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lowcrest.cli.results.EmissionReport;
import lowcrest.io.Units;
import lowcrest.lab.goodput.Contest;
import lowcrest.lab.goodput.Recovery;
import lowcrest.lab.goodput.Score;
import lowcrest.lab.goodput.Setting;
import lowcrest.report.Figure;
import lowcrest.report.Report;
import lowcrest.report.Table;
import org.jspecify.annotations.Nullable;

/** What {@code goodput} shows. The first three lists have an entry for each point, and the results may end early. */
record GoodputReport(Contest contest, List<String> channels, List<Setting> settings, List<Contest.Result> results) {
    private static final Map<Contest.Rival, String> NAMES = Map.of(
            Contest.Rival.PLAIN, "plain OFDM",
            Contest.Rival.DPD, "predistorted OFDM",
            Contest.Rival.CFR, "predistorted, clipped OFDM",
            Contest.Rival.FIXED, "the best fixed mode");

    Report build() {
        Report report = new Report(String.format(
                Locale.ROOT,
                "Simulated goodput in Mbit/s, as the mean of %s of %s.",
                Units.count(contest.seeds(), "run"),
                Units.si(contest.seconds(), "s")));
        Table points = points();
        report.value("points", points.records()).table(points);
        for (Contest.Rival rival : rivals()) {
            double[] ratios = results.stream()
                    .filter(result -> result.rivals().containsKey(rival))
                    .mapToDouble(result -> ratio(result, rival))
                    .toArray();
            double mean =
                    Math.exp(DoubleStream.of(ratios).map(Math::log).average().orElse(Double.NaN));
            double least = DoubleStream.of(ratios).min().orElse(Double.NaN);
            report.value("over_" + key(rival), mean)
                    .value("least_over_" + key(rival), least)
                    .line(
                            "auto over " + NAMES.get(rival),
                            String.format(Locale.ROOT, "%.2f as a geometric mean, and at least %.2f", mean, least));
        }
        addBasis(report);
        addWaveforms(report);
        channels.subList(0, results.size()).stream().distinct().forEach(channel -> report.figure(figure(channel)));
        return report;
    }

    Table points() {
        List<Table.Column> columns = new ArrayList<>(List.of(
                new Table.Column("channel", "channel", "%s"),
                new Table.Column("peak_snr_db", "peak SNR, dB", "%.1f"),
                new Table.Column("auto_mbps", "auto", "%.2f"),
                Table.Column.hidden("auto_lost_share"),
                Table.Column.hidden("auto_backoff_db"),
                new Table.Column("aclr_db", "worst ACLR, dB", "%.1f"),
                Table.Column.hidden("frame_aclr_db")));
        for (Contest.Rival rival : rivals()) {
            String key = key(rival);
            boolean chief = rival == Contest.Rival.PLAIN || rival == Contest.Rival.FIXED;
            columns.addAll(List.of(
                    new Table.Column(key + "_mbps", key, "%.2f"),
                    new Table.Column("over_" + key, "auto over it", "%.2f").shownIf(chief),
                    Table.Column.hidden("over_" + key + "_low"),
                    Table.Column.hidden("over_" + key + "_high"),
                    Table.Column.hidden(key + "_backoff_db"),
                    new Table.Column(key + "_mode", "its mode", "%s").shownIf(rival == Contest.Rival.FIXED)));
        }
        if (contest.dropDb() > 0) {
            columns.add(new Table.Column("frames_to_flow", "frames to flow", "%.0f"));
            columns.add(new Table.Column("frames_to_recover", "to recover", "%.0f"));
        }
        Table table = new Table(columns.toArray(Table.Column[]::new));
        IntStream.range(0, results.size()).forEach(n -> table.add(row(n).toArray()));
        return table;
    }

    private List<Object> row(int point) {
        Contest.Result result = results.get(point);
        Score auto = result.auto();
        Score plain = result.rivals().getOrDefault(Contest.Rival.PLAIN, auto);
        List<Object> row = new ArrayList<>(List.of(
                channels.get(point),
                settings.get(point).air().snrDb(),
                auto.goodputBps() / 1e6,
                auto.lostShare(),
                auto.backoffDb(),
                Math.min(auto.worstAclrDb(), plain.worstAclrDb()),
                Math.min(auto.worstFrameAclrDb(), plain.worstFrameAclrDb())));
        for (Contest.Rival rival : rivals()) {
            Score score = result.rivals().get(rival);
            row.addAll(
                    score == null
                            ? List.of(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, "")
                            : List.of(
                                    score.goodputBps() / 1e6,
                                    ratio(result, rival),
                                    auto.ratiosTo(score).getMin(),
                                    auto.ratiosTo(score).getMax(),
                                    score.backoffDb(),
                                    score.label()));
        }
        if (contest.dropDb() > 0) {
            Recovery recovery = result.recovery().orElse(new Recovery(-1, -1));
            row.add(recovery.framesToFlow() < 0 ? Double.NaN : recovery.framesToFlow());
            row.add(recovery.framesToRecover() < 0 ? Double.NaN : recovery.framesToRecover());
        }
        return row;
    }

    private void addBasis(Report report) {
        Setting setting = settings.get(0);
        double leastBackoffDb = results.stream()
                .mapToDouble(result -> result.auto().backoffDb())
                .min()
                .orElse(Double.NaN);
        EmissionReport.addBasis(report, setting.drive().basisAt(leastBackoffDb));
        if (!setting.truth().isKnownBy(setting.drive().amplifier())) {
            report.line("true amplifier", "the ACLR is what it emitted; the back-off is what the sender believes");
        }
    }

    private void addWaveforms(Report report) {
        Map<String, Long> frames = new TreeMap<>();
        results.forEach(
                result -> result.auto().frames().forEach((name, count) -> frames.merge(name, count, Long::sum)));
        report.value("auto_frames", frames)
                .line(
                        "auto's frames",
                        frames.entrySet().stream()
                                .map(entry -> entry.getKey() + " " + entry.getValue())
                                .collect(Collectors.joining(", ")));
    }

    private Figure figure(String channel) {
        Figure figure = new Figure(
                        "Goodput on " + channel, Figure.Axis.linear("peak SNR, dB"), Figure.Axis.linear("Mbit/s"))
                .curve("auto", Figure.Style.MEASURED, curve(channel, Contest.Result::auto));
        for (Contest.Rival rival : rivals()) {
            figure.curve(
                    Objects.requireNonNull(NAMES.get(rival)),
                    Figure.Style.MEASURED,
                    curve(channel, result -> result.rivals().get(rival)));
        }
        return figure;
    }

    private List<Figure.Point> curve(String channel, Function<Contest.Result, @Nullable Score> contender) {
        List<Figure.Point> curve = new ArrayList<>();
        for (int n = 0; n < results.size(); n++) {
            Score score = contender.apply(results.get(n));
            if (score != null && channels.get(n).equals(channel)) {
                curve.add(Figure.Point.of(settings.get(n).air().snrDb(), score.goodputBps() / 1e6));
            }
        }
        curve.sort(Comparator.comparingDouble(Figure.Point::x));
        return curve;
    }

    private List<Contest.Rival> rivals() {
        return contest.rivals().stream().sorted().toList();
    }

    private static double ratio(Contest.Result result, Contest.Rival rival) {
        return result.auto().goodputBps()
                / Objects.requireNonNull(result.rivals().get(rival)).goodputBps();
    }

    private static String key(Contest.Rival rival) {
        return rival.name().toLowerCase(Locale.ROOT);
    }
}
