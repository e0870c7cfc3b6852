package lowcrest.config;

import static lowcrest.config.Setting.Trait.INCIDENTAL;
import static lowcrest.config.Setting.Trait.OPERAND;
import static lowcrest.config.Setting.Trait.REPEATED;
import static lowcrest.config.Setting.Trait.REQUIRED;

import java.nio.file.Path;

/** The settings of sweeps: how much each measures, and where and in what parts it runs. */
public final class SweepOptions {
    public static final Setting<String> ESN0 = Setting.text(
                    "esn0", "DB", "Energy of a symbol over the noise density, as 0:2:20 (the default) or 3,6,9.")
            .insteadOf(AirOptions.SNR);
    public static final Setting<String> EBN0 =
            Setting.text("ebn0", "DB", "Or: the same for an information bit.").insteadOf(ESN0);
    public static final Setting<Long> MIN_ERRORS = Setting.largeCount(
            "min-errors", "A point ends sooner with this many frames lost (default: 100, unless `frames` is given).");
    public static final Setting<Long> MAX_BITS = Setting.largeCount(
                    "max-bits", "End a point after this many bits (default: {}).")
            .usual("10M");
    public static final Setting<Long> MAX_FRAMES =
            Setting.largeCount("frames", "The most frames at each SNR (default: 500).");
    public static final Setting<Integer> FRAMES = MAX_FRAMES.as(Quantities::count);
    public static final Setting<Long> BLOCKS =
            Setting.largeCount("blocks", "Blocks for each curve (default: {}).").usual("100k");
    public static final Setting<String> EQUALIZER = Setting.text(
                    "equalizer", "zf|mmse", "Zero forcing, or MMSE (default).")
            .usual("mmse");
    public static final Setting<Integer> CODEWORD_BITS = Setting.count(
            "codeword-bits",
            "Fill frames with whole LDPC codewords of 648, 1296 or 1944 bits (default: 1944; with `frame-bytes`, shortened as on the air).");

    public static final Setting<String> AGAINST = Setting.text(
                    "against",
                    "RIVALS",
                    "Any of plain (default: ofdm with no predistortion or crest reduction), dpd (with the first), cfr (with both) and fixed (the best single mode, by search); or all, or none.")
            .usual("plain");
    public static final Setting<String> CONSTANT =
            Setting.text("constant", "NAMES", "The constants to try, parted by commas (default: all).");
    public static final Setting<Integer> SEEDS = Setting.count(
                    "seeds", "Runs at each point, from `seed` on (default: {}).")
            .usual(5);
    public static final Setting<Double> DROP = Setting.decibels(
                    "drop", "Also count the frames that auto needs to meet a sudden drop of this size, and its end.")
            .usual(0);

    public static final Setting<String> PAPER = Setting.text(
                    "PAPER", "PAPER", "chafii, aquino, kliks, fonseca or wornell (default: each in turn).")
            .with(OPERAND);
    public static final Setting<Boolean> FULL =
            Setting.flag("full", "Ten times the trials; without it a paper takes under two minutes.");
    public static final Setting<Boolean> QUICK = Setting.flag(
            "quick", "A tenth of the trials, for a first look; a close claim may then come out either way.");

    public static final Setting<Path> SHARDS = Setting.path(
                    "SHARDS", "SHARDS", "The shards' files, or folders of them.")
            .with(OPERAND, REQUIRED, REPEATED);
    public static final Setting<Path> CHECKPOINT = Setting.path(
                    "checkpoint",
                    "FOLDER",
                    "Keep the work here, so that the same command resumes it (default with `shard` or `slurm`: a folder named after the sweep).")
            .with(INCIDENTAL);
    public static final Setting<String> SHARD = Setting.text(
                    "shard", "I/N", "Run only part I of N, counting from 1; 'lowcrest merge' joins the parts.")
            .with(INCIDENTAL);
    public static final Setting<Double> SHARD_MARGIN = Setting.of(
                    "shard-margin",
                    "X",
                    Quantities::number,
                    "Run a shard to X times its usual share of errors, to leave merge less to do (default: {}).")
            .usual(1)
            .with(INCIDENTAL);
    public static final Setting<Integer> SLURM = Setting.count(
                    "slurm",
                    "Run as a Slurm job array of N shards, wait, and merge. `threads` asks for each task's CPUs.")
            .insteadOf(SHARD)
            .with(INCIDENTAL);
    public static final Setting<String> SBATCH =
            Setting.text("sbatch", "OPTIONS", "Long options for sbatch.").with(INCIDENTAL, REPEATED);
    public static final Setting<Boolean> NO_SUBMIT = Setting.flag(
                    "no-submit", "With `slurm`, only write the job's script.")
            .with(INCIDENTAL);
    public static final SettingGroup CLUSTER =
            SettingGroup.of(CHECKPOINT, SHARD, SHARD_MARGIN, SLURM, SBATCH, NO_SUBMIT);

    private SweepOptions() {}
}
