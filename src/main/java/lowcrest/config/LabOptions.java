package lowcrest.config;

import java.nio.file.Path;

/** The settings of a loading plan, a measurement and the benchmarks. */
public final class LabOptions {
    public static final Setting<Integer> ROWS = Setting.count(
            "rows",
            "Rows of atoms, or OFDM blocks (default: up to 32). A map has at most 16384 atoms, or 2048 with `receiver` matched.");
    public static final Setting<Double> TARGET_BER = Setting.of(
                    "target-ber", "RATE", Quantities::fraction, "The uncoded bit error rate to load for (default: {}).")
            .usual("1e-3");
    public static final Setting<String> LOADER = Setting.text(
                    "loader",
                    "NAME",
                    "aware (default) or plain Hughes-Hartogs, which ignores interference; or water-filling.")
            .usual("aware");
    public static final Setting<String> RECEIVER = Setting.text(
                    "receiver",
                    "NAME",
                    "For gmc: dual (default), the link's window, or matched, with which atoms interfere.")
            .usual("dual");

    public static final Setting<Path> SYMBOLS = Setting.path(
            "symbols", "REC", "Write the equalised symbols, frame after frame. " + RecordingOptions.OUTPUT_HELP);
    public static final Setting<Path> SENT_SYMBOLS =
            Setting.path("sent-symbols", "REC", "Write the symbols that were sent, as `symbols` does those received.");

    public static final Setting<String> ONLY = Setting.text(
            "only",
            "PARTS",
            "Any of nodes (the two pipelines), chains (the peers' workload), viterbi and ldpc, which are the default;"
                    + " live (the receiver on the wall clock: latency, search, idling); scaling (ten times the input);"
                    + " and page (what `live` costs the nodes).");
    public static final Setting<Double> ROUND = Setting.seconds(
                    "round", "About how long each timed round lasts (default: {}).")
            .usual("300ms");
    public static final Setting<Path> PEERS = Setting.path(
            "peers",
            "PROGRAM",
            "Run 'PROGRAM speed', which measures other modems, in turn with ours, and give the ratios.");
    public static final Setting<Integer> ROUNDS = Setting.count(
                    "rounds", "How many turns each gets with `peers` (default: {}).")
            .usual(3);

    private LabOptions() {}
}
