package lowcrest.cli.bench;

import static lowcrest.config.Setting.Trait.REPEATED;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lowcrest.amplifier.Amplifier;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.config.Amplifiers;
import lowcrest.config.CodeSpec;
import lowcrest.config.DriveOptions;
import lowcrest.config.LabOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.Parts;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RunOptions;
import lowcrest.dsp.Simd;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.bench.ChainBench;
import lowcrest.lab.bench.DecoderBench;
import lowcrest.lab.bench.NodeBench;
import lowcrest.lab.bench.RealTimeBench;
import lowcrest.lab.bench.Throughput;
import lowcrest.lab.bench.WallBench;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.report.Report;
import lowcrest.report.Table;
import lowcrest.waveform.Profile;
import picocli.CommandLine.Command;

/** {@code lowcrest bench}. */
@Command(
        name = "bench",
        description = "Measure the speed of whole chains, for each second of processor time over all threads.",
        footer = {
            "",
            "Examples:",
            "  lowcrest bench",
            "  lowcrest bench --only nodes --waveform ofdm --waveform awpm --pa model.json --json",
            "  lowcrest bench --only live,scaling --rate 20M",
            "  lowcrest bench --peers peers/run --rounds 5"
        })
public final class BenchCommand extends Job {
    private static final String[] PARTS = {"nodes", "chains", "viterbi", "ldpc", "nr", "live", "scaling", "page"};
    private static final List<String> USUAL_PARTS = List.of("nodes", "chains", "viterbi", "ldpc", "nr");
    private static final List<String> PEER_PARTS = List.of("chains", "viterbi");
    private static final int MOST_ROUNDS = 100;

    private final Report report = new Report("Speed for each CPU second; best of three rounds, once warm.");
    private final Table speeds = new Table(
            new Table.Column("chain", "chain", "%s"),
            new Table.Column("direction", "direction", "%s"),
            new Table.Column("msps", "MS/s", "%.1f"),
            new Table.Column("mbps", "Mbit/s", "%.1f"));
    private final Map<String, Double> figures = new LinkedHashMap<>();
    private volatile String running = "";

    public BenchCommand() {
        super(
                LabOptions.ONLY,
                ModeOptions.WAVEFORM.with(REPEATED).help("The nodes' waveform (default: ofdm). May be repeated."),
                ModeOptions.CODE.usual("ldpc-3/4").label("CODE").help("The nodes' code (default: {})."),
                DriveOptions.PA
                        .usual("rapp")
                        .help(
                                "The amplifier that the nodes predistort: {} (default), or a model's file from 'pa fit'."),
                LabOptions.ROUND,
                LabOptions.PEERS,
                LabOptions.ROUNDS,
                ProfileOptions.ALL,
                RunOptions.WAIT_STRATEGY,
                RunOptions.CSV.help("Also write the table as CSV."));
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        List<String> parts = has(LabOptions.ONLY)
                ? Stream.of(get(LabOptions.ONLY).split(",", -1))
                        .map(part -> Parts.oneOf("part", part, PARTS))
                        .toList()
                : !has(LabOptions.PEERS) ? USUAL_PARTS : PEER_PARTS;
        if (!(roundS() > 0 && roundS() <= 60)) {
            throw new BadInput("--round must be above 0 and at most 60 s");
        }
        int rounds = values().within(LabOptions.ROUNDS, 1, MOST_ROUNDS, "");
        if (!has(LabOptions.PEERS) && values().isTyped(LabOptions.ROUNDS)) {
            throw new BadInput("--rounds counts turns with --peers; for longer rounds, give --round TIME");
        } else if (has(LabOptions.PEERS) && !PEER_PARTS.containsAll(parts)) {
            throw new BadInput("the peers have only the parts chains and viterbi");
        }
        PeerRace race = !has(LabOptions.PEERS) ? null : new PeerRace(get(LabOptions.PEERS));
        List<String> names = has(ModeOptions.WAVEFORM) ? values().all(ModeOptions.WAVEFORM) : List.of("ofdm");
        List<WaveformChoice> choices = names.stream().map(Parts::waveform).toList();
        Profile profile = profile();
        CodeSpec code = mode().code(Code.LDPC_3_4);
        Amplifier model = Amplifiers.named(get(DriveOptions.PA));
        stageCsv(outputs);
        report.value("java", Runtime.version().toString()).value("vector_kernels", Simd.ENABLED);
        report.line("Java", Runtime.version() + (Simd.ENABLED ? ", vector kernels" : ", scalar kernels"));
        runShowing(() -> "measuring " + running, () -> {
            if (race != null) {
                against(race, parts, rounds);
                return;
            }
            if (Stream.of("nodes", "live", "scaling").anyMatch(parts::contains)) {
                running = "nodes";
                nodes(names, choices, profile, code, NodeBench.driving(model), parts);
            }
            if (parts.contains("page")) {
                running = "the page";
                WallBench bench = new WallBench(node(profile, code, choices.get(0), NodeBench.driving(model)), seed());
                new PageBench(profile, bench, threading(), roundS()).addTo(report);
            }
            chains(parts);
            figures.forEach(report::value);
            report.table(speeds).csv(speeds);
        });
        return new Outcome(report);
    }

    private void against(PeerRace race, List<String> parts, int rounds) throws IOException {
        for (int round = 0; round < rounds; round++) {
            chains(parts);
            running = "the peers";
            race.addRound(figures);
        }
        race.addMedians(report);
        report.value("rounds", rounds).mainTable("ratios", race.table());
        report.line(
                "figures", "medians of " + Units.count(rounds, "turn") + "; a spread is from the least to the most");
    }

    private double roundS() {
        return get(LabOptions.ROUND);
    }

    private NodeBench node(Profile profile, CodeSpec code, WaveformChoice choice, DriveSettings drive) {
        return new NodeBench(profile, code.over(choice), code.code(), drive, threading(), seed(), roundS());
    }

    /** Measures whole nodes. The JSON keys that start with {@code node_} are those of the first waveform. */
    private void nodes(
            List<String> names,
            List<WaveformChoice> choices,
            Profile profile,
            CodeSpec code,
            DriveSettings drive,
            List<String> parts) {
        Table table = new Table(
                new Table.Column("waveform", "node", "%s"),
                new Table.Column("backoff_db", "back-off, dB", "%.2f"),
                new Table.Column("aclr_db", "ACLR, dB", "%.1f"),
                new Table.Column("tx_bytes_per_1000", "bytes allocated for 1000 samples sent", "%.3f"),
                Table.Column.hidden("tx_msps"),
                Table.Column.hidden("rx_msps"));
        for (int n = 0; n < names.size(); n++) {
            NodeBench bench = node(profile, code, choices.get(n), drive);
            running = "node, " + names.get(n) + (bench.isLoaded() ? " loaded on etu" : " 16qam " + code.label())
                    + ", predistorted";
            Throughput sent = add("node_tx", "transmit", bench.transmit(), n == 0);
            Throughput heard = add("node_rx", "receive", bench.receive(), n == 0);
            table.add(
                    names.get(n),
                    bench.emission().backoffDb(),
                    bench.emission().aclrDb(),
                    bench.transmitAllocation(),
                    sent.msps(),
                    heard.msps());
            if (n == 0) {
                describe(bench, parts, profile);
            }
        }
        report.table("nodes", table);
    }

    private void describe(NodeBench bench, List<String> parts, Profile profile) {
        report.value("node_loaded_share", bench.loadedShare());
        if (bench.isLoaded()) {
            report.line("loaded frames", "%.0f%%", 100 * bench.loadedShare());
        }
        if (parts.contains("live")) {
            addLive(bench.realTime(), profile.sampleRateHz());
        }
        if (parts.contains("scaling")) {
            double ratio = bench.tenfoldRatio();
            report.value("tenfold_ratio", ratio).line("ten times the input", "takes %.1f times as long", ratio);
        }
    }

    private void addLive(RealTimeBench.Result live, double rateHz) {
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
                        "%.0f%% of a core, %s lost, %.3f bytes allocated for 1000",
                        100 * live.busyShare(),
                        Units.count(live.lostSamples(), "sample"),
                        live.allocation())
                .line(
                        "latency",
                        "%.2f ms at the 99th percentile of %d frames, median %.2f; a buffer lasts %.2f",
                        1e3 * live.latencyS(),
                        live.frames(),
                        1e3 * live.medianLatencyS(),
                        1e3 * live.bufferS())
                .line("empty channel", "%.1f%% of a core", 100 * live.searchShare())
                .line("radio stopped", "%.1f%% of a core", 100 * live.idleShare());
    }

    private void chains(List<String> parts) {
        for (Modulation modulation :
                parts.contains("chains") ? List.of(Modulation.QPSK, Modulation.QAM16) : List.<Modulation>of()) {
            for (Code chainCode : List.of(Code.NONE, Code.CONV_1_2)) {
                running = "64-point ofdm " + modulation.label() + " " + chainCode.label();
                ChainBench chain = new ChainBench(modulation, chainCode, seed());
                String key = "lowcrest_" + modulation.label() + (chainCode == Code.NONE ? "_none" : "_conv");
                add(key + "_tx", "transmit", chain.transmit(roundS()), true);
                add(key + "_rx", "receive", chain.receive(roundS()), true);
            }
        }
        if (parts.contains("viterbi")) {
            running = "Viterbi";
            addDecoder("viterbi", DecoderBench.viterbi(seed(), roundS()), 3);
        }
        if (parts.contains("ldpc")) {
            running = "LDPC";
            addDecoder("ldpc", DecoderBench.ldpc(seed(), roundS()), DecoderBench.LDPC_EBN0_DB);
        }
        if (parts.contains("nr")) {
            running = "NR LDPC";
            addDecoder("nr", DecoderBench.nr(seed(), roundS()), DecoderBench.NR_EBN0_DB);
        }
    }

    private void addDecoder(String name, DecoderBench.Result result, double ebN0Db) {
        figures.put("lowcrest_" + name + "_mbps", result.mbps());
        figures.put("lowcrest_" + name + "_ber", result.bitErrorRate());
        if (!has(LabOptions.PEERS)) {
            report.line(
                    running,
                    "%.1f Mbit/s, with a bit error rate of %.0e at %.1f dB",
                    result.mbps(),
                    result.bitErrorRate(),
                    ebN0Db);
        }
    }

    private Throughput add(String key, String direction, Throughput speed, boolean keyed) {
        if (keyed) {
            figures.put(key + "_msps", speed.msps());
            figures.put(key + "_mbps", speed.mbps());
        }
        speeds.add(running, direction, speed.msps(), speed.mbps());
        return speed;
    }
}
