package lowcrest.lab.selftest;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.frame.read.FrameScanner;
import lowcrest.io.Units;
import lowcrest.lab.pa.RealTimeLoop;
import lowcrest.lab.pa.Rig;
import lowcrest.link.manners.Herald;
import lowcrest.link.manners.Manners;
import lowcrest.radio.GainSetting;
import lowcrest.radio.Gains;
import lowcrest.radio.RadioPair;
import lowcrest.radio.hardware.HardwareRadio;
import lowcrest.station.RawConduct;
import lowcrest.waveform.Profile;

/** Sends a tone from one radio to the other, and finds the signal's level, the crystals' difference, and the sender's carrier leak and image. */
final class ToneCheck {
    /** A capture with a higher peak may have been compressed, and is made again with so much less gain. */
    private static final double MOST_PEAK = 0.7;

    private static final double GAIN_STEP_DB = 15;

    /** For the second look the sender's carrier is put this share of the tone's spacing off the receiver's centre. No line then meets the receiver's own DC or image. */
    private static final double CARRIER_PLACE = 0.4;

    /** Every mode but the densest works from this SNR on, and none under the next. */
    private static final double AMPLE_SNR_DB = 20;

    private static final double LEAST_SNR_DB = -10;

    /** A receiver cancels a leak and an image up to these at next to no cost. */
    private static final double MOST_LEAK_DBC = -18;

    private static final double MOST_IMAGE_DBC = -23;

    private final Bench bench;
    private final Profile profile;
    private final double spacingHz;
    private GainSetting gain = GainSetting.UNSET;
    private double gainDb = Double.NaN;
    private boolean overloaded;

    private ToneCheck(Bench bench, Profile profile) {
        this.bench = bench;
        this.profile = profile;
        spacingHz = Bench.toneHz(profile);
    }

    static List<Check> run(Bench bench, Profile profile) {
        try {
            return new ToneCheck(bench, profile).measure();
        } catch (Rig.Failure gaps) {
            return failed(bench, "the samples had too many gaps", "Mend the rate first.");
        }
    }

    private List<Check> measure() {
        Optional<ToneLines> first = hear(0);
        double aboveHz = first.map(tone -> tone.frequencyHz() - (1 + CARRIER_PLACE) * spacingHz)
                .orElse(0.0);
        Optional<ToneLines> second = first.isEmpty() || overloaded ? Optional.empty() : hear(aboveHz);
        if (overloaded) {
            return failed(
                    bench,
                    "the receiver is overloaded at its least gain",
                    "Stop, and add 30 dB of attenuation: this level may damage it.");
        } else if (second.isEmpty()) {
            return failed(bench, "no tone was heard", "Check the cable, or raise `tx-gain` by 10 dB at a time.");
        }
        ToneLines tone = second.get();
        double offsetHz = tone.frequencyHz() + aboveHz - spacingHz;
        double ppm = 1e6 * offsetHz / (bench.carrierHz() + spacingHz);
        return List.of(
                signal(tone),
                crystal(offsetHz, ppm),
                flaw("carrier_leak_dbc", tone.leak(), MOST_LEAK_DBC, " against a signal at -12 dBFS"),
                flaw("image_dbc", tone.image(), MOST_IMAGE_DBC, ""));
    }

    /** Lowers the receiver's gain until the tone fits. */
    private Optional<ToneLines> hear(double aboveHz) {
        while (true) {
            try (RadioPair radios = bench.pair(profile, aboveHz, gain)) {
                Gains gains = HardwareRadio.require(radios.receiver()).receiveGains();
                gainDb = gain.totalDb().orElse(gains.middleDb());
                RawConduct onACable = new RawConduct(
                        Manners.NONE,
                        radios.transmitter(),
                        profile.sampleRateHz(),
                        Herald.tonePeriod(profile),
                        RealTimeLoop.longestS(ToneLines.SAMPLES, profile.sampleRateHz()));
                Samples heard = new RealTimeLoop(
                                radios.transmitter(), radios.receiver(), profile.sampleRateHz(), onACable)
                        .capture(Bench.tone(profile), ToneLines.SAMPLES);
                overloaded = Signals.peakAmplitude(heard) > MOST_PEAK;
                if (!overloaded || gainDb <= gains.total().min()) {
                    return ToneLines.of(heard, profile, spacingHz);
                }
                gain = new GainSetting(OptionalDouble.of(gains.total().clamp(gainDb - GAIN_STEP_DB)), Map.of());
            }
        }
    }

    private static List<Check> failed(Bench bench, String finding, String advice) {
        return List.of(new Check("snr_db", bench.receiver(), false, Double.NaN, finding, advice));
    }

    private Check signal(ToneLines tone) {
        return new Check(
                "snr_db",
                bench.receiver(),
                tone.snrDb() >= LEAST_SNR_DB,
                tone.snrDb(),
                Units.format(
                        "SNR %.1f dB, with the tone at %.1f dBFS and a gain of %.0f dB",
                        tone.snrDb(), tone.powerDbfs(), gainDb),
                tone.snrDb() >= AMPLE_SNR_DB
                        ? "That is ample; `tx-gain` need not rise."
                        : Units.format(
                                "For the fast modes, raise `tx-gain` or take out attenuation, by %.0f dB.",
                                Math.ceil(AMPLE_SNR_DB - tone.snrDb())));
    }

    private Check crystal(double offsetHz, double ppm) {
        boolean found = Math.abs(offsetHz) <= FrameScanner.maxCarrierOffsetHz(profile);
        String correction = Units.format(
                "add %+.1f to the sender's `correction`, or take it from the receiver's, whichever crystal you trust less.",
                ppm);
        return new Check(
                "crystal_ppm",
                bench.sender(),
                found,
                ppm,
                Units.format("%+.1f ppm against %s, or ", ppm, bench.receiver()) + Units.si(offsetHz, "Hz"),
                (found
                                ? "The receiver finds that by itself. On a narrow channel, "
                                : "That is beyond the receiver's search; ")
                        + correction);
    }

    private Check flaw(String name, ToneLines.Line line, double mostDbc, String against) {
        boolean ok = line.dbc() <= mostDbc;
        return new Check(
                name,
                bench.sender(),
                ok,
                line.measured() ? line.dbc() : Double.NaN,
                (line.measured() ? "" : "lost in the noise, under ") + Units.format("%.1f dBc", line.dbc()) + against,
                ok
                        ? "The far receiver cancels it."
                        : line.measured()
                                ? "It limits the SNR. Run the radio's own calibration, or use `pa` learn, which cancels it."
                                : "Raise the SNR to see it.");
    }
}
