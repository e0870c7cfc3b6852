package lowcrest.cli.bench;

import java.util.Locale;
import lowcrest.io.Units;
import lowcrest.lab.bench.RealTimeBench;
import lowcrest.report.Report;
import lowcrest.report.Table;

/** What {@code bench} says of whole nodes. The JSON keys that start with {@code node_} are those of the first waveform. */
final class NodeBenchReport {
    private NodeBenchReport() {}

    static Table newTable() {
        return new Table(
                new Table.Column("waveform", "node", "%s"),
                new Table.Column("backoff_db", "back-off, dB", "%.2f"),
                new Table.Column("aclr_db", "ACLR, dB", "%.1f"),
                new Table.Column("tx_bytes_per_1000", "bytes allocated for 1000 samples sent", "%.3f"),
                Table.Column.hidden("tx_msps"),
                Table.Column.hidden("rx_msps"));
    }

    static void addLive(Report report, RealTimeBench.Result live, double rateHz) {
        report.value("live_frames", live.frames())
                .value("live_lost_samples", live.lostSamples())
                .value("live_core_share", live.busyShare())
                .value("latency_p99_s", live.latencyS())
                .value("latency_median_s", live.medianLatencyS())
                .value("buffer_s", live.bufferS())
                .value("rx_bytes_per_1000", live.allocation())
                .value("search_core_share", live.searchShare())
                .value("idle_core_share", live.idleShare());
        report.line(
                        "live at " + Units.si(rateHz, "S/s"),
                        String.format(
                                Locale.ROOT,
                                "%.0f%% of a core, %s lost, %.3f bytes allocated for 1000",
                                100 * live.busyShare(),
                                Units.count(live.lostSamples(), "sample"),
                                live.allocation()))
                .line(
                        "latency",
                        String.format(
                                Locale.ROOT,
                                "%.2f ms at the 99th percentile of %d frames, median %.2f; a buffer lasts %.2f",
                                1e3 * live.latencyS(),
                                live.frames(),
                                1e3 * live.medianLatencyS(),
                                1e3 * live.bufferS()))
                .line("empty channel", String.format(Locale.ROOT, "%.1f%% of a core", 100 * live.searchShare()))
                .line("radio stopped", String.format(Locale.ROOT, "%.1f%% of a core", 100 * live.idleShare()));
    }

    static void addScaling(Report report, double ratio) {
        report.value("tenfold_ratio", ratio)
                .line("ten times the input", String.format(Locale.ROOT, "takes %.1f times as long", ratio));
    }
}
