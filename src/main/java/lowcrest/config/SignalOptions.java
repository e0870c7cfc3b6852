package lowcrest.config;

import static lowcrest.config.Setting.Trait.TABLE;

import java.nio.file.Path;

/** The settings of the tools that make, cut and measure a recorded signal. */
public final class SignalOptions {
    /** The signal's or its channel's width. Commands with a radio take its variant {@link RadioOptions#FILTER}. */
    public static final Setting<Double> BANDWIDTH = Setting.hertz(
            "bandwidth",
            "The channel's width, for ACLR (default: that of the recording's lowcrest profile, or else the occupied bandwidth).");

    public static final Setting<Double> SPACING =
            Setting.hertz("spacing", "From the channel's centre to each neighbour's (default: 1.1 bandwidths).");
    public static final Setting<Double> CHANNEL_OFFSET = Setting.hertz(
            "channel-offset",
            "From the recording's centre to the channel's (default: 0, or the middle of the occupied band if that is the channel).");
    public static final Setting<Double> LEVEL = Setting.of(
            "level", "DBFS", Quantities::dbfs, "The mean power (default: -12, or less if the peaks need it).");

    public static final Setting<Double> START = Setting.seconds("start", "Begin this far into the recording.");
    public static final Setting<Long> SKIP =
            Setting.largeCount("skip", "Or: after so many samples.").insteadOf(START);
    public static final Setting<Long> SAMPLES =
            Setting.largeCount("samples", "Or: how many samples.").insteadOf(RunOptions.DURATION);
    public static final Setting<Integer> LOOP_SAMPLES =
            SAMPLES.as(Quantities::count).usual(65_536).help("The loop's length (default: {}).");
    public static final Setting<Double> SHIFT = Setting.hertz(
                    "shift", "Move the signal up by this much; -3M brings one that is 3 MHz high to the centre.")
            .usual(0);
    public static final Setting<Double> RESAMPLE = Setting.of(
            "resample",
            "S/s",
            Quantities::hertz,
            "The new sample rate. The middle 90% of the lower rate is kept flat.");
    public static final Setting<Double> GAIN = Setting.decibels(
                    "gain", "Scale the samples, as to fit floats into integers.")
            .usual(0);

    public static final Setting<Double> THRESHOLD = Setting.of(
            "threshold",
            "DBFS",
            Quantities::dbfs,
            "The power, less DC, above which a burst begins (default: found from the noise floor).");
    public static final Setting<Double> GAP = Setting.seconds(
            "gap",
            "The shortest gap that parts two bursts, such as 2ms; 0 parts every pulse (default: 8 to 64 samples, more for weaker bursts).");
    public static final Setting<Integer> LIST = Setting.count(
                    "list", "How many bursts to list, up to 100k; all are counted and measured (default: {}).")
            .usual(1000);
    public static final Setting<Boolean> REMOVE_DC =
            Setting.flag("remove-dc", "Subtract the mean before measuring power and spectrum.");
    public static final Setting<Integer> FFT = Setting.count(
            "fft", "The spectrum's bins, a power of two from 16 to 65536 (default: 256 to 2048, by length).");
    public static final Setting<Path> SPECTRUM_CSV = Setting.path(
                    "spectrum-csv", "FILE", "Also write the spectrum as CSV.")
            .with(TABLE);
    public static final Setting<Path> CCDF_CSV =
            Setting.path("ccdf-csv", "FILE", "Also write the CCDF as CSV.").with(TABLE);
    public static final Setting<Path> PCAP = Setting.path(
            "pcap", "FILE", "Write the frames, with radiotap headers, for Wireshark; - is standard output.");

    private SignalOptions() {}
}
