package lowcrest.cli.bench;

import static lowcrest.config.Setting.Trait.REPEATED;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import lowcrest.amplifier.Amplifier;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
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
    private static final String[] PARTS = {"nodes", "chains", "viterbi", "ldpc", "live", "scaling", "page"};
    private static final List<String> USUAL_PARTS = List.of("nodes", "chains", "viterbi", "ldpc");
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
        if (!(get(LabOptions.ROUND) > 0 && get(LabOptions.ROUND) <= 60)) {
            throw new BadInput("--round must be above 0 and at most 60 s");
        } else if (get(LabOptions.ROUNDS) < 1 || get(LabOptions.ROUNDS) > MOST_ROUNDS) {
            throw new BadInput("--rounds must be from 1 to " + MOST_ROUNDS + ", got " + get(LabOptions.ROUNDS));
        } else if (!has(LabOptions.PEERS) && values().isTyped(LabOptions.ROUNDS)) {
            throw new BadInput("--rounds counts turns with --peers; for longer rounds, give --round TIME");
        } else if (has(LabOptions.PEERS) && !PEER_PARTS.containsAll(parts)) {
            throw new BadInput("the peers have only the parts chains and viterbi");
        }
        PeerRace race = !has(LabOptions.PEERS) ? null : new PeerRace(get(LabOptions.PEERS));
        Runnable nodes = nodes(parts);
        Consumer<Table> writeCsv = outputs.stageTable(find(RunOptions.CSV));
        report.value("java", Runtime.version().toString()).value("vector_kernels", Simd.ENABLED);
        report.line("Java", Runtime.version() + (Simd.ENABLED ? ", vector kernels" : ", scalar kernels"));
        Table table;
        try {
            table = Progress.showing(
                    err(),
                    () -> "measuring " + running,
                    () -> race == null ? alone(parts, nodes) : against(race, parts));
        } catch (UncheckedIOException e) {
            throw e.getCause() == null ? new IOException(e) : e.getCause();
        }
        writeCsv.accept(table);
        return new Outcome(report.table(table), Optional.empty());
    }

    private Table alone(List<String> parts, Runnable nodes) {
        nodes.run();
        chains(parts);
        figures.forEach(report::value);
        return speeds;
    }

    private Table against(PeerRace race, List<String> parts) {
        for (int round = 0; round < get(LabOptions.ROUNDS); round++) {
            chains(parts);
            running = "the peers";
            try {
                race.addRound(figures);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        race.addMedians(report);
        Table table = race.table();
        report.value("rounds", get(LabOptions.ROUNDS)).value("ratios", table.records());
        report.line(
                "figures",
                "medians of " + Units.count(get(LabOptions.ROUNDS), "turn")
                        + "; a spread is from the least to the most");
        return table;
    }

    /** Checks the options now, and returns the work. */
    private Runnable nodes(List<String> parts) throws IOException {
        List<String> names = has(ModeOptions.WAVEFORM) ? values().all(ModeOptions.WAVEFORM) : List.of("ofdm");
        List<WaveformChoice> choices = names.stream().map(Parts::waveform).toList();
        Profile profile = profile();
        CodeSpec chosen = mode().code(Code.LDPC_3_4);
        Amplifier model = Amplifiers.named(get(DriveOptions.PA));
        Runnable page = () -> {
            if (parts.contains("page")) {
                running = "the page";
                NodeBench bench = new NodeBench(
                        profile,
                        chosen.over(choices.get(0)),
                        chosen.code(),
                        NodeBench.driving(model),
                        threading(),
                        seed(),
                        get(LabOptions.ROUND));
                new PageBench(profile, new WallBench(bench, seed()), threading(), get(LabOptions.ROUND)).addTo(report);
            }
        };
        if (Stream.of("nodes", "live", "scaling").noneMatch(parts::contains)) {
            return page;
        }
        return () -> {
            running = "nodes";
            DriveSettings drive = NodeBench.driving(model);
            Table table = NodeBenchReport.newTable();
            for (int n = 0; n < names.size(); n++) {
                NodeBench bench = new NodeBench(
                        profile,
                        chosen.over(choices.get(n)),
                        chosen.code(),
                        drive,
                        threading(),
                        seed(),
                        get(LabOptions.ROUND));
                running = "node, " + names.get(n) + (bench.isLoaded() ? " loaded on etu" : " 16qam " + chosen.label())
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
            page.run();
        };
    }

    private void describe(NodeBench bench, List<String> parts, Profile profile) {
        report.value("node_loaded_share", bench.loadedShare());
        if (bench.isLoaded()) {
            report.line("loaded frames", String.format(Locale.ROOT, "%.0f%%", 100 * bench.loadedShare()));
        }
        if (parts.contains("live")) {
            NodeBenchReport.addLive(report, bench.live(), profile.sampleRateHz());
        }
        if (parts.contains("scaling")) {
            NodeBenchReport.addScaling(report, bench.tenfoldRatio());
        }
    }

    private void chains(List<String> parts) {
        for (Modulation modulation :
                parts.contains("chains") ? List.of(Modulation.QPSK, Modulation.QAM16) : List.<Modulation>of()) {
            for (Code chainCode : List.of(Code.NONE, Code.CONV_1_2)) {
                running = "64-point ofdm " + modulation.label() + " " + chainCode.label();
                ChainBench chain = new ChainBench(modulation, chainCode, seed());
                String key = "lowcrest_" + modulation.label() + (chainCode == Code.NONE ? "_none" : "_conv");
                add(key + "_tx", "transmit", chain.transmit(get(LabOptions.ROUND)), true);
                add(key + "_rx", "receive", chain.receive(get(LabOptions.ROUND)), true);
            }
        }
        if (parts.contains("viterbi")) {
            running = "Viterbi";
            addDecoder("viterbi", DecoderBench.viterbi(seed(), get(LabOptions.ROUND)), 3);
        }
        if (parts.contains("ldpc")) {
            running = "LDPC";
            addDecoder("ldpc", DecoderBench.ldpc(seed(), get(LabOptions.ROUND)), DecoderBench.LDPC_EBN0_DB);
        }
    }

    private void addDecoder(String name, DecoderBench.Result result, double ebN0Db) {
        figures.put("lowcrest_" + name + "_mbps", result.mbps());
        figures.put("lowcrest_" + name + "_ber", result.bitErrorRate());
        if (!has(LabOptions.PEERS)) {
            report.line(
                    running,
                    String.format(
                            Locale.ROOT,
                            "%.1f Mbit/s, with a bit error rate of %.0e at %.1f dB",
                            result.mbps(),
                            result.bitErrorRate(),
                            ebN0Db));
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
