package lowcrest.cli.options;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelHistory;
import lowcrest.channel.Impairments;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.config.Parts;
import lowcrest.config.Quantities;
import lowcrest.frame.read.FrameScanner;
import lowcrest.io.Units;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that describe simulated air. */
public final class AirOptions {
    public static final String NOTHING_FADES =
            "this channel does not fade, so --doppler does nothing; --channel rayleigh is flat fading";
    /** Those that mean nothing on radios. */
    public static final List<String> SIMULATED = List.of(
            "--channel",
            "--snr",
            "--peak-snr",
            "--noise",
            "--interference",
            "--sir",
            "--doppler",
            "--impairments",
            "--ppm");

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    @Option(names = "--channel", order = 30, paramLabel = "NAME", description = Parts.CHANNEL_HELP)
    public String channel = "awgn";

    @Option(
            names = "--snr",
            order = 31,
            paramLabel = "DB",
            description = "Received power during frames over the noise in the signal's bandwidth.")
    public @Nullable String snr;

    @Option(
            names = "--peak-snr",
            order = 32,
            paramLabel = "DB",
            description = "Or: the same for a carrier at the amplifier's saturation, so that back-off costs SNR.")
    public @Nullable String peakSnr;

    @Mixin
    public SurroundingsOptions surroundings = new SurroundingsOptions();

    @Mixin
    DopplerOption doppler = new DopplerOption();

    @Option(
            names = "--impairments",
            order = 34,
            paramLabel = "cheap|none",
            description =
                    "cheap (default, but not in impair): 8 bits, DC, IQ imbalance, phase noise, unknown gain and 40 ppm.")
    public String impairments = "cheap";

    @Option(
            names = "--ppm",
            order = 35,
            paramLabel = "PPM",
            converter = Converters.Db.class,
            description = "How much faster the sender's crystal runs (default: 40; 0 with no impairments).")
    @Nullable
    Double ppm;

    @Option(
            names = "--frequency",
            order = 36,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The carrier. Radios need it; simulated, it turns --ppm into an offset (default: 2.4GHz).")
    public @Nullable Double frequencyHz;

    public boolean isPeakSnr() {
        return ExclusiveOptions.winner(command, "--snr", "--peak-snr").equals("--peak-snr");
    }

    /** For a run, which by default has 25 dB, or the SNR at which a saved channel was heard. */
    public double[] snrsOfRunDb() throws IOException {
        double savedDb = snr != null || peakSnr != null
                ? Double.NaN
                : Parts.channel(channel).history().map(ChannelHistory::snrDb).orElse(Double.NaN);
        if (!Double.isFinite(savedDb)) {
            return snrsDb("25");
        }
        return new double[] {
            impairments.strip().equalsIgnoreCase("cheap") ? Impairments.snrBeforeCheapRadiosDb(savedDb) : savedDb
        };
    }

    public double[] snrsDb(String fallback) {
        return Quantities.decibelRange(
                isPeakSnr() ? "--peak-snr" : "--snr",
                Objects.requireNonNullElse(isPeakSnr() ? peakSnr : snr, fallback));
    }

    /** All of the air, for frames of this profile. */
    public AirSettings resolve(double snrDb, Profile profile, Outputs outputs, Job job) throws IOException {
        return resolve(snrDb)
                .withSurroundings(surroundings.resolve(profile.sampleRateHz(), profile.bandwidthHz(), outputs, job));
    }

    /** Without {@code --noise} and {@code --interference}, which need a rate and a bandwidth. */
    public AirSettings resolve(double snrDb) throws IOException {
        boolean cheap = Parts.oneOf("impairments", impairments, "cheap", "none").equals("cheap");
        AirSettings.Reference reference = isPeakSnr() ? AirSettings.Reference.SATURATION : AirSettings.Reference.FRAME;
        double clockPpm = ppm != null ? ppm : cheap ? Impairments.CHEAP_PPM : 0;
        return new AirSettings(
                Parts.channel(channel),
                doppler.hz,
                snrDb,
                reference,
                clockPpm,
                Objects.requireNonNullElse(frequencyHz, AirSettings.USUAL_FREQUENCY_HZ),
                cheap ? Impairments.CHEAP : Impairments.NONE);
    }

    /** Why the receiver cannot be expected to hear frames at this carrier offset, if that is so. */
    public static Optional<String> carrierOutOfReach(AirSettings air, Profile profile) {
        double offsetHz = Math.abs(air.carrierOffsetHz());
        double reachHz = FrameScanner.maxCarrierOffsetHz(profile);
        if (offsetHz <= reachHz) {
            return Optional.empty();
        }
        String cause = offsetHz >= (profile.sampleRateHz() + profile.bandwidthHz()) / 2
                ? "which puts the signal outside the " + Units.si(profile.sampleRateHz(), "Hz")
                        + " that the receiver samples"
                : "and the receiver searches " + Units.si(reachHz, "Hz") + " with this profile";
        return Optional.of("the carrier is " + Units.si(air.carrierOffsetHz(), "Hz") + " off, " + cause
                + "; lower --ppm or --frequency, or raise --rate");
    }

    public static Optional<String> interfererOutOfBand(AirSettings air) {
        return air.surroundings()
                .interference()
                .filter(other -> other.signal().shareSampled(air.carrierOffsetHz()) < 0.5)
                .map(
                        other ->
                                "the carrier offset takes the interferer out of the sampled band, where the receiver's filter removes it");
    }

    /** What is likely to spoil a run, though it is allowed. */
    public static List<String> doubts(AirSettings air, Profile profile) {
        List<String> doubts = new ArrayList<>();
        carrierOutOfReach(air, profile).ifPresent(doubts::add);
        if (profile.oversample() == 1 && air.ppm() != 0) {
            doubts.add("with no oversampling, a clock error costs the band's edges; use --oversample 2 or --ppm 0");
        }
        interfererOutOfBand(air).ifPresent(doubts::add);
        if (air.dopplerHz() > 0 && !air.channel().fades(air.dopplerHz())) {
            doubts.add(
                    air.channel().history().isPresent()
                            ? "a saved channel moves as it did, so --doppler does nothing"
                            : NOTHING_FADES);
        }
        return doubts;
    }

    public String describe(AirSettings air) {
        return channel + (air.dopplerHz() > 0 ? " at " + Units.si(air.dopplerHz(), "Hz") : "") + ", "
                + (air.impairments().equals(Impairments.NONE) ? "ideal" : "cheap") + " radios " + Units.exact(air.ppm())
                + " ppm apart at " + Units.si(air.frequencyHz(), "Hz") + surroundings.describe(air.surroundings());
    }
}
