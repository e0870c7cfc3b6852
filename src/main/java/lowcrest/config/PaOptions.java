package lowcrest.config;

import static lowcrest.config.Setting.Trait.FILE;
import static lowcrest.config.Setting.Trait.REQUIRED;

import java.nio.file.Path;

/** The settings of the amplifier lab. */
public final class PaOptions {
    public static final Setting<Integer> AVERAGES = Setting.count(
                    "averages", "Loops averaged for each reading (default: {}, which lowers noise by 24 dB).")
            .usual(256);
    public static final Setting<Boolean> BYPASSED = Setting.flag(
            "bypassed",
            "There is no amplifier in the path: measure the set-up's own floor, and keep it as floor.json.");
    public static final Setting<Path> FLOOR = Setting.path(
                    "floor", "FILE", "The floor.json of a run with `bypassed`, for the set-up's own ACLR and the gain.")
            .with(FILE);
    public static final Setting<Double> EVM =
            Setting.decibels("evm", "The highest EVM (default: -8, -13, -19, -25, -30 or -35, from bpsk to 1024qam).");
    public static final Setting<Double> OUTPUT_DBM = Setting.of(
            "output-dbm",
            "DBM",
            Quantities::dbm,
            "The power at the amplifier's output that the receiver or recording would show as 0 dBFS.");
    public static final Setting<Double> INPUT_DBM = Setting.of(
            "input-dbm", "DBM", Quantities::dbm, "The power at the amplifier's input for a drive of 0 dBFS.");

    public static final Setting<Path> INPUT = Setting.path(
                    "input", "REC", "What went in, once or as a loop: " + RecordingOptions.INPUT_HELP)
            .with(REQUIRED);
    /** The amplifier's output, which is read. It has no {@code -o}, which saves the model. */
    public static final Setting<Path> OUTPUT = RunOptions.LONG_OUTPUT
            .help("What came out. Repeats of the loop are averaged.")
            .with(REQUIRED);

    public static final Setting<Double> OUTPUT_RATE = Setting.of(
            "output-rate",
            "S/s",
            Quantities::hertz,
            "The output's rate (default: its own, or else the input's). `rate` is the input's.");
    public static final Setting<String> OUTPUT_FORMAT =
            Setting.text("output-format", "NAME", "`format` for the output, where it differs.");
    public static final Setting<String> OUTPUT_SELECT =
            Setting.text("output-select", "WHICH", "`select` for the output, where it differs.");
    public static final Setting<Boolean> SWAP_OUTPUT =
            Setting.flag("swap-output", "Exchange I and Q of the output. `swap-iq` is the input's.");
    public static final Setting<Path> TEST_INPUT =
            Setting.path("test-input", "REC", "With `test-output`, score the model on these instead.");
    public static final Setting<Path> TEST_OUTPUT = Setting.path("test-output", "REC", "See `test-input`.");
    public static final Setting<Path> SAVE = Setting.path("save", "MODEL.json", "Write the model, for `pa`.");
    public static final Setting<String> MODEL =
            Setting.text("model", "NAME", """
        auto (default), rapp, saleh, mp or gmp, sized on held-out samples.
        Or a size: mp:order=5,lead=4,memory=19, and for gmp also
        cross-order=4,cross-memory=3,lags=2.""").usual("auto");

    public static final Setting<String> SCORE_ON = Setting.text(
                    "score-on", "MODEL", "Score on another model of the same amplifier, which is the fairer test.")
            .with(FILE);
    public static final Setting<Double> LOWER = Setting.decibels(
                    "lower", "Work at so much less output power than the input gives (default: {}).")
            .usual(0);

    private PaOptions() {}
}
