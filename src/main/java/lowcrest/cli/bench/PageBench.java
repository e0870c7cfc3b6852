package lowcrest.cli.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lowcrest.dashboard.DashboardServer;
import lowcrest.dashboard.PageLoadClient;
import lowcrest.dashboard.Subject;
import lowcrest.dsp.meter.Ranked;
import lowcrest.io.Units;
import lowcrest.lab.bench.WallBench;
import lowcrest.report.Report;
import lowcrest.report.Table;
import lowcrest.station.Threading;
import lowcrest.station.watch.Watch;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * {@code bench --only page}: each node with no page, with a client that polls as the page does, and with one that never reads. The three
 * take turns in changing order, and each ratio is against the same turn's run with no page.
 */
record PageBench(Profile profile, WallBench bench, Threading threading, double roundS) {
    /** The length of a run, in units of {@code --round}. By default the page polls three times in it. */
    private static final double RUN_ROUNDS = 2.5;

    private static final double STREAM_ROUNDS = 15;
    /** Java compiles the page's code for its first 20 s. */
    private static final double WARMING_ROUNDS = 65;

    private static final double TURNS_PER_ROUND_S = 60;
    private static final int LEAST_TURNS = 3;
    private static final int MOST_TURNS = 24;

    /** A kind of visitor to the page; with no manner, no page is served. */
    private record Client(String label, PageLoadClient.@Nullable Manner manner) {}

    private static final Client POLLING = new Client("polling", PageLoadClient.Manner.POLLS);
    private static final List<Client> CLIENTS =
            List.of(new Client("no page", null), POLLING, new Client("never reads", PageLoadClient.Manner.NEVER_READS));

    private interface Work {
        /** Calls {@code starting} once, as the samples begin. */
        double run(Threading threading, Runnable starting);
    }

    private int turns() {
        return (int) Math.max(LEAST_TURNS, Math.min(MOST_TURNS, Math.round(TURNS_PER_ROUND_S * roundS)));
    }

    void addTo(Report report) throws IOException {
        Table table = new Table(
                new Table.Column("node", "node", "%s"),
                new Table.Column("client", "client", "%s"),
                new Table.Column("msps", "MS/s, wall clock", "%.1f"),
                new Table.Column("ratio", "against no page", "%.3f"),
                new Table.Column("ratio_low", "from", "%.3f"),
                new Table.Column("ratio_high", "to", "%.3f"));
        double runS = RUN_ROUNDS * roundS;
        double warmingS = WARMING_ROUNDS * roundS;
        with(POLLING, /* sends= */ true, (watched, starting) -> bench.transmit(watched, warmingS, starting));
        race(table, /* sends= */ true, (watched, starting) -> bench.transmit(watched, runS, starting));
        with(POLLING, /* sends= */ false, (watched, starting) -> bench.receive(watched, warmingS, starting));
        race(table, /* sends= */ false, (watched, starting) -> bench.receive(watched, runS, starting));
        Map<String, Long> lost = new LinkedHashMap<>();
        Work stream = (watched, starting) -> {
            starting.run();
            return (double) bench.lostSamples(watched, STREAM_ROUNDS * roundS);
        };
        for (Client client : CLIENTS) {
            lost.put(client.label, Math.round(with(client, /* sends= */ false, stream)));
        }
        report.table("page", table).value("page_lost_samples", lost);
        report.line(
                "page",
                "medians of " + turns() + " turns of " + Units.si(runS, "s")
                        + (turns() >= 6 ? ", with 95% intervals" : ", from the least to the most"));
        report.line("samples lost at " + Units.si(profile.sampleRateHz(), "S/s"), Units.counts(lost));
    }

    /** Runs the work with each client in turn, and adds a row for each. Turn -1 only warms up. */
    private void race(Table table, boolean sends, Work work) throws IOException {
        int turns = turns();
        double[][] speeds = new double[CLIENTS.size()][turns];
        for (int turn = -1; turn < turns; turn++) {
            for (int place = 0; place < CLIENTS.size(); place++) {
                int client = Math.floorMod(turn + (turn % 2 == 0 ? place : -place), CLIENTS.size());
                speeds[client][Math.max(0, turn)] = with(CLIENTS.get(client), sends, work);
            }
        }
        for (int client = 0; client < CLIENTS.size(); client++) {
            double[] own = speeds[client];
            Ranked ratios = new Ranked(IntStream.range(0, turns).mapToDouble(turn -> own[turn] / speeds[0][turn]));
            table.add(
                    sends ? "transmit" : "receive",
                    CLIENTS.get(client).label,
                    new Ranked(Arrays.stream(own)).median() / 1e6,
                    ratios.median(),
                    ratios.medianLow(),
                    ratios.medianHigh());
        }
    }

    private double with(Client client, boolean sends, Work work) throws IOException {
        PageLoadClient.Manner manner = client.manner;
        if (manner == null) {
            return work.run(threading, () -> {});
        }
        Watch watch = Watch.of(profile, sends, !sends);
        DashboardServer server =
                DashboardServer.ofNodes(0, new Subject("lowcrest bench", profile, Subject.Medium.RECORDING), watch);
        try (PageLoadClient visitor = new PageLoadClient(server, manner)) {
            return work.run(threading.watchedBy(watch), visitor::start);
        } finally {
            server.stop();
        }
    }
}
