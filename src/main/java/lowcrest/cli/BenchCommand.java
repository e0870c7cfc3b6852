package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Simd;
import lowcrest.lab.ChainBench;
import lowcrest.lab.DecoderBench;
import lowcrest.lab.NodeBench;
import lowcrest.lab.Throughput;
import lowcrest.report.Report;
import lowcrest.report.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest bench}. */
@Command(
        name = "bench",
        description = "Measure the speed of whole chains, for each second of processor time over all threads.",
        footer = {"", "Examples:", "  lowcrest bench", "  lowcrest bench --only nodes --waveform awpm --json"})
final class BenchCommand extends Job {
    @Option(
            names = "--only",
            order = 1,
            paramLabel = "PART",
            description = "nodes (the two pipelines), chains (the peers' workload), viterbi or ldpc (default: all).")
    @Nullable
    String only;

    @Option(names = "--waveform", order = 2, paramLabel = "NAME", description = "The nodes' waveform (default: ofdm).")
    String waveform = "ofdm";

    @Option(
            names = "--round",
            order = 3,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "About how long each timed round lasts (default: 300ms).")
    double roundS = 0.3;

    @Mixin
    ProfileOptions profileOptions = new ProfileOptions();

    @Mixin
    NodeOptions node = new NodeOptions();

    @Option(names = "--csv", order = 92, paramLabel = "FILE", description = "Also write the table as CSV.")
    @Nullable
    Path csv;

    private final Report report = new Report("Speed for each CPU second; best of three rounds, once warm.");
    private final Table table = new Table(
            new Table.Column("chain", "chain", "%s"),
            new Table.Column("direction", "direction", "%s"),
            new Table.Column("msps", "MS/s", "%.1f"),
            new Table.Column("mbps", "Mbit/s", "%.1f"));
    private volatile String running = "";

    @Override
    Outcome run(Outputs outputs) throws IOException {
        String part = only == null ? "" : Parts.oneOf("part", only, "nodes", "chains", "viterbi", "ldpc");
        if (!(roundS > 0 && roundS <= 60)) {
            throw new IllegalArgumentException("--round must be above 0 and at most 60 s");
        }
        NodeBench nodes =
                new NodeBench(profileOptions.resolve(), Parts.waveform(waveform), node.threading(), seed, roundS);
        Outputs.Staged csvFile = csv == null ? null : outputs.stage(csv);
        report.value("java", Runtime.version().toString()).value("vector_kernels", Simd.ENABLED);
        report.line("Java", Runtime.version() + (Simd.ENABLED ? ", vector kernels" : ", scalar kernels"));
        Progress.showing(err(), () -> "measuring " + running, () -> measure(part, nodes));
        if (csvFile != null) {
            csvFile.write(table.toCsv());
            csvFile.keep();
        }
        return new Outcome(report.table(table), Optional.empty());
    }

    private Report measure(String part, NodeBench nodes) {
        if (part.isEmpty() || part.equals("nodes")) {
            String mode = nodes.isLoaded() ? " loaded on etu" : " 16qam conv-1/2";
            add("node", "node, " + waveform + mode + ", predistorted", nodes::transmit, nodes::receive);
            report.value("node_loaded_share", nodes.loadedShare());
            if (nodes.isLoaded()) {
                report.line("loaded frames", String.format(Locale.ROOT, "%.0f%%", 100 * nodes.loadedShare()));
            }
        }
        if (part.isEmpty() || part.equals("chains")) {
            for (Modulation modulation : List.of(Modulation.QPSK, Modulation.QAM16)) {
                for (Code code : List.of(Code.NONE, Code.CONV_1_2)) {
                    ChainBench chain = new ChainBench(modulation, code, seed);
                    String key = "lowcrest_" + modulation.label() + (code == Code.NONE ? "_none" : "_conv");
                    add(
                            key,
                            "64-point ofdm " + modulation.label() + " " + code.label(),
                            () -> chain.transmit(roundS),
                            () -> chain.receive(roundS));
                }
            }
        }
        if (part.isEmpty() || part.equals("viterbi")) {
            running = "Viterbi";
            DecoderBench.Result viterbi = DecoderBench.viterbi(seed, roundS);
            report.value("lowcrest_viterbi_mbps", viterbi.mbps()).value("lowcrest_viterbi_ber", viterbi.bitErrorRate());
            report.line(
                    "Viterbi",
                    String.format(
                            Locale.ROOT,
                            "%.1f Mbit/s, with a bit error rate of %.0e at 3 dB",
                            viterbi.mbps(),
                            viterbi.bitErrorRate()));
        }
        if (part.isEmpty() || part.equals("ldpc")) {
            running = "LDPC";
            DecoderBench.Result ldpc = DecoderBench.ldpc(seed, roundS);
            report.value("lowcrest_ldpc_mbps", ldpc.mbps()).value("lowcrest_ldpc_ber", ldpc.bitErrorRate());
            report.line(
                    "LDPC",
                    String.format(
                            Locale.ROOT,
                            "%.1f Mbit/s, with ldpc-3/4 at %.1f dB",
                            ldpc.mbps(),
                            DecoderBench.LDPC_EBN0_DB));
        }
        return report;
    }

    private void add(String key, String name, Supplier<Throughput> transmit, Supplier<Throughput> receive) {
        running = name;
        add(key + "_tx", name, "transmit", transmit.get());
        add(key + "_rx", name, "receive", receive.get());
    }

    private void add(String key, String name, String direction, Throughput speed) {
        report.value(key + "_msps", speed.msps()).value(key + "_mbps", speed.mbps());
        table.add(name, direction, speed.msps(), speed.mbps());
    }
}
