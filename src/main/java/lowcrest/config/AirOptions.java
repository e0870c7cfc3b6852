package lowcrest.config;

import static lowcrest.config.Setting.Trait.FILE;
import static lowcrest.config.Setting.Trait.SIMULATED;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelHistory;
import lowcrest.channel.Impairments;
import lowcrest.channel.LeakAndImage;
import lowcrest.frame.read.FrameScanner;
import lowcrest.io.Units;
import lowcrest.waveform.Profile;

/** The options that describe simulated air. */
public record AirOptions(Values values) {
    public static final String NOTHING_FADES =
            "this channel does not fade, so `doppler` does nothing; `channel` rayleigh is flat fading";

    public static final Setting<String> CHANNEL = Setting.text(
                    "channel",
                    "NAME",
                    "{} (default), rayleigh[:paths=N], epa, eva or etu[:fading=on], chafii, a CSV of taps (re,im; one for each 1/bandwidth) or of delays and powers, or a file from `save-channel`.")
            .usual("awgn")
            .with(FILE, SIMULATED);
    public static final Setting<String> SNR = Setting.text(
                    "snr", "DB", "Received power during frames over the noise in the signal's bandwidth.")
            .with(SIMULATED);
    public static final Setting<String> PEAK_SNR = Setting.text(
                    "peak-snr",
                    "DB",
                    "Or: the same for a carrier at the amplifier's saturation, so that back-off costs SNR.")
            .insteadOf(SNR)
            .with(SIMULATED);
    public static final Setting<Double> ONE_PEAK_SNR = PEAK_SNR.as(Quantities::decibels);
    public static final Setting<Double> DOPPLER = Setting.hertz(
                    "doppler", "The fading's largest Doppler shift (default: {}).")
            .usual(0)
            .with(SIMULATED);
    public static final Setting<String> IMPAIRMENTS = Setting.text(
                    "impairments",
                    "cheap|none",
                    "cheap (default, but not in impair): 8 bits, DC, IQ imbalance, phase noise, unknown gain and 40 ppm.")
            .usual("cheap")
            .with(SIMULATED);
    public static final Setting<Double> TX_LEAK = Setting.of(
                    "tx-leak",
                    "DBC",
                    Quantities::decibels,
                    "The sender's carrier leak against its signal, as in -30 (default: none).")
            .with(SIMULATED);
    public static final Setting<Double> TX_IMAGE = Setting.of(
                    "tx-image",
                    "DB",
                    Quantities::decibels,
                    "The sender's mirror image against its signal, as in -35 (default: none).")
            .with(SIMULATED);
    public static final Setting<Double> PPM = Setting.of(
                    "ppm",
                    "PPM",
                    Quantities::decibels,
                    "How much faster the sender's crystal runs (default: 40; 0 with no impairments).")
            .with(SIMULATED);
    private static final Setting<Double> FREQUENCY = RadioOptions.FREQUENCY.help(
            "The carrier. Radios need it; simulated, it turns `ppm` into an offset (default: 2.4GHz).");
    public static final SettingGroup ALL = SettingGroup.of(
            CHANNEL, SNR, PEAK_SNR, SurroundingsOptions.ALL, DOPPLER, IMPAIRMENTS, TX_LEAK, TX_IMAGE, PPM, FREQUENCY);

    public boolean isPeakSnr() {
        return values.wins(PEAK_SNR);
    }

    /** For a run, which by default has 25 dB, or the SNR at which a saved channel was heard. */
    public double[] snrsOfRunDb() throws IOException {
        double savedDb = values.has(SNR) || values.has(PEAK_SNR)
                ? Double.NaN
                : Parts.channel(values.get(CHANNEL))
                        .history()
                        .map(ChannelHistory::snrDb)
                        .orElse(Double.NaN);
        if (!Double.isFinite(savedDb)) {
            return snrsDb("25");
        }
        return new double[] {
            values.get(IMPAIRMENTS).strip().equalsIgnoreCase("cheap")
                    ? Impairments.snrBeforeCheapRadiosDb(savedDb)
                    : savedDb
        };
    }

    /** The SNRs or peak SNRs that were given, or else this range. */
    public double[] snrsDb(String fallback) {
        Setting<String> axis = isPeakSnr() ? PEAK_SNR : SNR;
        return axis.read(values.find(axis).orElse(fallback), Quantities::decibelRange);
    }

    /** All of the air, for frames of this profile. */
    public AirSettings resolve(double snrDb, Profile profile, RecordingOptions.Opener opener, Consumer<String> warn)
            throws IOException {
        return resolve(snrDb)
                .withSurroundings(surroundings().resolve(profile.sampleRateHz(), profile.bandwidthHz(), opener, warn));
    }

    public SurroundingsOptions surroundings() {
        return new SurroundingsOptions(values);
    }

    /** Without {@code noise} and {@code interference}, which need a rate and a bandwidth. */
    public AirSettings resolve(double snrDb) throws IOException {
        boolean cheap = Parts.oneOf("impairments", values.get(IMPAIRMENTS), "cheap", "none")
                .equals("cheap");
        AirSettings.Reference reference = isPeakSnr() ? AirSettings.Reference.SATURATION : AirSettings.Reference.FRAME;
        LeakAndImage modulator = new LeakAndImage(
                values.find(TX_LEAK).orElse(Double.NEGATIVE_INFINITY),
                values.find(TX_IMAGE).orElse(Double.NEGATIVE_INFINITY));
        double clockPpm = values.find(PPM).orElse(cheap ? Impairments.CHEAP_PPM : 0);
        return new AirSettings(
                Parts.channel(values.get(CHANNEL)),
                values.get(DOPPLER),
                snrDb,
                reference,
                clockPpm,
                values.find(FREQUENCY).orElse(AirSettings.USUAL_FREQUENCY_HZ),
                (cheap ? Impairments.CHEAP : Impairments.NONE).with(modulator));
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
                + "; lower `ppm` or `frequency`, or raise `rate`");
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
            doubts.add("with no oversampling, a clock error costs the band's edges; use `oversample` 2 or `ppm` 0");
        }
        interfererOutOfBand(air).ifPresent(doubts::add);
        if (air.dopplerHz() > 0 && !air.channel().fades(air.dopplerHz())) {
            doubts.add(
                    air.channel().history().isPresent()
                            ? "a saved channel moves as it did, so `doppler` does nothing"
                            : NOTHING_FADES);
        }
        return doubts;
    }

    public String describe(AirSettings air) {
        return values.get(CHANNEL) + (air.dopplerHz() > 0 ? " at " + Units.si(air.dopplerHz(), "Hz") : "") + ", "
                + (air.impairments().hasIdealReceiver() ? "ideal" : "cheap") + " radios " + Units.exact(air.ppm())
                + " ppm apart at " + Units.si(air.frequencyHz(), "Hz")
                + values.find(TX_LEAK)
                        .map(dbc -> ", a carrier leak of " + Units.exact(dbc) + " dBc")
                        .orElse("")
                + values.find(TX_IMAGE)
                        .map(db -> ", an image of " + Units.exact(db) + " dB")
                        .orElse("")
                + surroundings().describe(air.surroundings());
    }
}
