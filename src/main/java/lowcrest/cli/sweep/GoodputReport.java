package lowcrest.cli.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import lowcrest.io.Units;
import lowcrest.lab.goodput.Contest;
import lowcrest.lab.goodput.Recovery;
import lowcrest.lab.goodput.Score;
import lowcrest.lab.goodput.Setting;
import lowcrest.lab.link.EmissionReport;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;

/** What {@code goodput} shows. The first three lists have an entry for each point, and the results may end early. */
record GoodputReport(Contest contest, List<String> channels, List<Setting> settings, List<Contest.Result> results) {
    private static final Map<Contest.Rival, String> NAMES = Map.of(
            Contest.Rival.PLAIN, "plain OFDM",
            Contest.Rival.DPD, "predistorted OFDM",
            Contest.Rival.CFR, "predistorted, clipped OFDM",
            Contest.Rival.FIXED, "the best fixed mode");

    Report build() {
        Report report = new Report("Simulated goodput, as the mean of " + Units.count(contest.seeds(), "run") + " of "
                + Units.si(contest.seconds(), "s") + ".");
        report.mainTable("points", points());
        for (Contest.Rival rival : rivals()) {
            double[] ratios = results.stream()
                    .filter(result -> result.rivals().containsKey(rival))
                    .mapToDouble(against(rival, GoodputReport::ratio)::apply)
                    .toArray();
            double mean =
                    Math.exp(DoubleStream.of(ratios).map(Math::log).average().orElse(Double.NaN));
            double least = DoubleStream.of(ratios).min().orElse(Double.NaN);
            report.value("over_" + key(rival), mean)
                    .value("least_over_" + key(rival), least)
                    .line("auto over " + NAMES.get(rival), "%.2f as a geometric mean, and at least %.2f", mean, least);
        }
        addBasis(report);
        addWaveforms(report);
        channels.subList(0, results.size()).stream().distinct().forEach(channel -> report.figure(figure(channel)));
        return report;
    }

    private Table points() {
        Rows<Contest.Result> table = Rows.numbered(results.size())
                .column("channel", "channel", "%s", channels::get)
                .column(
                        "peak_snr_db",
                        "peak SNR, dB",
                        "%.1f",
                        n -> settings.get(n).air().snrDb())
                .split(n -> List.of(results.get(n)))
                .column("auto_mbps", "auto", "%.2f", result -> result.auto().goodputBps() / 1e6)
                .hidden("auto_lost_share", result -> result.auto().lostShare())
                .hidden("auto_backoff_db", result -> result.auto().backoffDb())
                .column("aclr_db", "worst ACLR, dB", "%.1f", result -> worst(result, Score::worstAclrDb))
                .hidden("frame_aclr_db", result -> worst(result, Score::worstFrameAclrDb));
        for (Contest.Rival rival : rivals()) {
            String key = key(rival);
            table.column(key + "_mbps", key, "%.2f", against(rival, (auto, it) -> it.goodputBps() / 1e6))
                    .column("over_" + key, "auto over " + key, "%.2f", against(rival, GoodputReport::ratio))
                    .shownIf(rival == Contest.Rival.PLAIN || rival == Contest.Rival.FIXED)
                    .hidden(
                            "over_" + key + "_low",
                            against(rival, (auto, it) -> auto.ratiosTo(it).getMin()))
                    .hidden(
                            "over_" + key + "_high",
                            against(rival, (auto, it) -> auto.ratiosTo(it).getMax()))
                    .hidden(key + "_backoff_db", against(rival, (auto, it) -> it.backoffDb()))
                    .column(
                            key + "_mode",
                            "its mode",
                            "%s",
                            result -> score(result, rival).map(Score::label).orElse(""))
                    .shownIf(rival == Contest.Rival.FIXED);
        }
        for (String label : contest.waveforms().keySet()) {
            table.column(
                    "waveform_" + label.replaceAll("[^a-z0-9]", "_") + "_mbps",
                    label,
                    "%.2f",
                    result -> alone(result, label)
                            .map(score -> score.goodputBps() / 1e6)
                            .orElse(Double.NaN));
        }
        return contest.dropDb() > 0
                ? table.column("frames_to_flow", "frames to flow", "%.0f", frames(Recovery::framesToFlow))
                        .column("frames_to_recover", "to recover", "%.0f", frames(Recovery::framesToRecover))
                : table;
    }

    /** The lowest figure of auto, plain OFDM and the waveforms that ran alone. */
    private static double worst(Contest.Result result, ToDoubleFunction<Score> figure) {
        Score plain = score(result, Contest.Rival.PLAIN).orElse(result.auto());
        return Stream.concat(Stream.of(result.auto(), plain), result.waveforms().values().stream())
                .mapToDouble(figure)
                .min()
                .orElseThrow();
    }

    /** A figure from auto's score and a rival's; NaN where the rival did not run. */
    private static Function<Contest.Result, Double> against(
            Contest.Rival rival, BiFunction<Score, Score, Double> figure) {
        return result ->
                score(result, rival).map(it -> figure.apply(result.auto(), it)).orElse(Double.NaN);
    }

    /** NaN where the link never got that far. */
    private static Function<Contest.Result, Object> frames(ToDoubleFunction<Recovery> count) {
        return result ->
                result.recovery().map(count::applyAsDouble).filter(n -> n >= 0).orElse(Double.NaN);
    }

    private static Optional<Score> score(Contest.Result result, Contest.Rival rival) {
        return Optional.ofNullable(result.rivals().get(rival));
    }

    private static Optional<Score> alone(Contest.Result result, String waveform) {
        return Optional.ofNullable(result.waveforms().get(waveform));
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
        report.value("auto_frames", frames).line("auto's frames", Units.counts(frames));
    }

    private Figure figure(String channel) {
        Figure figure = new Figure("Goodput on " + channel, "peak SNR, dB", "goodput, Mbit/s")
                .fromZero()
                .with(curve("auto", channel, result -> Optional.of(result.auto())));
        for (Contest.Rival rival : rivals()) {
            figure.with(curve(Objects.requireNonNull(NAMES.get(rival)), channel, result -> score(result, rival)));
        }
        contest.waveforms()
                .keySet()
                .forEach(label -> figure.with(curve(label, channel, result -> alone(result, label))));
        return figure;
    }

    private Curve curve(String label, String channel, Function<Contest.Result, Optional<Score>> contender) {
        List<Point> points = new ArrayList<>();
        for (int n = 0; n < results.size(); n++) {
            Optional<Score> score = contender.apply(results.get(n));
            if (score.isPresent() && channels.get(n).equals(channel)) {
                points.add(Point.of(settings.get(n).air().snrDb(), score.get().goodputBps() / 1e6));
            }
        }
        points.sort(Comparator.comparingDouble(Point::x));
        return new Curve(label, Style.MEASURED, points);
    }

    private List<Contest.Rival> rivals() {
        return contest.rivals().stream().sorted().toList();
    }

    private static double ratio(Score auto, Score rival) {
        return auto.goodputBps() / rival.goodputBps();
    }

    private static String key(Contest.Rival rival) {
        return rival.name().toLowerCase(Locale.ROOT);
    }
}
