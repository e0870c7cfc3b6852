package lowcrest.cli.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import lowcrest.amplifier.Amplifier;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.Amplifiers;
import lowcrest.cli.options.NodeOptions;
import lowcrest.cli.options.ProfileOptions;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.config.CodeSpec;
import lowcrest.config.Parts;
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
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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

    @Option(
            names = "--only",
            order = 1,
            paramLabel = "PARTS",
            description =
                    "Any of nodes (the two pipelines), chains (the peers' workload), viterbi and ldpc, which are the default;"
                            + " live (the receiver on the wall clock: latency, search, idling); scaling (ten times the input);"
                            + " and page (what --live costs the nodes).")
    @Nullable
    String only;

    @Option(
            names = "--waveform",
            order = 2,
            paramLabel = "NAME",
            description = "The nodes' waveform (default: ofdm). May be repeated.")
    List<String> waveforms = new ArrayList<>();

    @Option(names = "--code", order = 3, paramLabel = "CODE", description = "The nodes' code (default: ldpc-3/4).")
    String code = "ldpc-3/4";

    @Option(
            names = "--pa",
            order = 4,
            paramLabel = "MODEL",
            description = "The amplifier that the nodes predistort: rapp (default), or a model's file from 'pa fit'.")
    String amplifier = "rapp";

    @Option(
            names = "--round",
            order = 5,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "About how long each timed round lasts (default: 300ms).")
    double roundS = 0.3;

    @Option(
            names = "--peers",
            order = 6,
            paramLabel = "PROGRAM",
            description = "Run 'PROGRAM speed', which measures other modems, in turn with ours, and give the ratios.")
    @Nullable
    Path peers;

    @Option(
            names = "--rounds",
            order = 7,
            paramLabel = "N",
            description = "How many turns each gets with --peers (default: 3).")
    int rounds = 3;

    @Mixin
    ProfileOptions profileOptions = new ProfileOptions();

    @Mixin
    NodeOptions node = new NodeOptions();

    @Option(names = "--csv", order = 92, paramLabel = "FILE", description = "Also write the table as CSV.")
    @Nullable
    Path csv;

    private final Report report = new Report("Speed for each CPU second; best of three rounds, once warm.");
    private final Table speeds = new Table(
            new Table.Column("chain", "chain", "%s"),
            new Table.Column("direction", "direction", "%s"),
            new Table.Column("msps", "MS/s", "%.1f"),
            new Table.Column("mbps", "Mbit/s", "%.1f"));
    private final Map<String, Double> figures = new LinkedHashMap<>();
    private volatile String running = "";

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        List<String> parts = only != null
                ? Stream.of(only.split(",", -1))
                        .map(part -> Parts.oneOf("part", part, PARTS))
                        .toList()
                : peers == null ? USUAL_PARTS : PEER_PARTS;
        if (!(roundS > 0 && roundS <= 60)) {
            throw new BadInput("--round must be above 0 and at most 60 s");
        } else if (rounds < 1 || rounds > MOST_ROUNDS) {
            throw new BadInput("--rounds must be from 1 to " + MOST_ROUNDS + ", got " + rounds);
        } else if (peers == null && ExclusiveOptions.typed(spec, "--rounds")) {
            throw new BadInput("--rounds counts turns with --peers; for longer rounds, give --round TIME");
        } else if (peers != null && !PEER_PARTS.containsAll(parts)) {
            throw new BadInput("the peers have only the parts chains and viterbi");
        }
        PeerRace race = peers == null ? null : new PeerRace(peers);
        Runnable nodes = nodes(parts);
        Outputs.Staged csvFile = csv == null ? null : outputs.stage(csv);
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
        if (csvFile != null) {
            csvFile.write(table.toCsv());
            csvFile.keep();
        }
        return new Outcome(report.table(table), Optional.empty());
    }

    private Table alone(List<String> parts, Runnable nodes) {
        nodes.run();
        chains(parts);
        figures.forEach(report::value);
        return speeds;
    }

    private Table against(PeerRace race, List<String> parts) {
        for (int round = 0; round < rounds; round++) {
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
        report.value("rounds", rounds).value("ratios", table.records());
        report.line(
                "figures", "medians of " + Units.count(rounds, "turn") + "; a spread is from the least to the most");
        return table;
    }

    /** Checks the options now, and returns the work. */
    private Runnable nodes(List<String> parts) throws IOException {
        List<String> names = waveforms.isEmpty() ? List.of("ofdm") : waveforms;
        List<WaveformChoice> choices = names.stream().map(Parts::waveform).toList();
        Profile profile = profileOptions.resolve();
        CodeSpec chosen = CodeSpec.of(code, Code.LDPC_3_4);
        Amplifier model = Amplifiers.named(amplifier);
        Runnable page = () -> {
            if (parts.contains("page")) {
                running = "the page";
                NodeBench bench = new NodeBench(
                        profile,
                        chosen.over(choices.get(0)),
                        chosen.code(),
                        NodeBench.driving(model),
                        node.threading(),
                        seed,
                        roundS);
                new PageBench(profile, new WallBench(bench, seed), node.threading(), roundS).addTo(report);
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
                        profile, chosen.over(choices.get(n)), chosen.code(), drive, node.threading(), seed, roundS);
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
            report.value("nodes", table.records()).table(table);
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
                ChainBench chain = new ChainBench(modulation, chainCode, seed);
                String key = "lowcrest_" + modulation.label() + (chainCode == Code.NONE ? "_none" : "_conv");
                add(key + "_tx", "transmit", chain.transmit(roundS), true);
                add(key + "_rx", "receive", chain.receive(roundS), true);
            }
        }
        if (parts.contains("viterbi")) {
            running = "Viterbi";
            addDecoder("viterbi", DecoderBench.viterbi(seed, roundS), 3);
        }
        if (parts.contains("ldpc")) {
            running = "LDPC";
            addDecoder("ldpc", DecoderBench.ldpc(seed, roundS), DecoderBench.LDPC_EBN0_DB);
        }
    }

    private void addDecoder(String name, DecoderBench.Result result, double ebN0Db) {
        figures.put("lowcrest_" + name + "_mbps", result.mbps());
        figures.put("lowcrest_" + name + "_ber", result.bitErrorRate());
        if (peers == null) {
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
