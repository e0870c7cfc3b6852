package lowcrest.lab.selftest;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import lowcrest.config.ProfileOptions;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.radio.GainSetting;
import lowcrest.radio.RadioPair;
import lowcrest.waveform.Profile;

/** Finds the fastest of the shipped profiles whose samples the radios, their bus and this machine carry with no gap. */
final class RateCheck {
    /** The fastest first. */
    private static final List<String> PROFILES = List.of("wide", "default", "rtl-sdr", "narrow");

    private static final double SETTLE_S = 0.2;
    private static final double TRIAL_S = 1;

    /** @param profile the one to use: the default if that is sustained, else the fastest that is, or else the slowest that the radios have */
    record Result(String profile, Check check) {}

    private RateCheck() {}

    static Result run(Bench bench) throws IOException {
        List<String> lossy = new ArrayList<>();
        BadInput refusal = new BadInput("the radio takes no shipped profile");
        for (String name : PROFILES) {
            Profile profile = ProfileOptions.named(name);
            try {
                if (gaps(bench, profile) == 0) {
                    return sustained(bench, name, profile, lossy);
                }
                lossy.add(name);
            } catch (BadInput beyondTheRadio) {
                refusal = beyondTheRadio;
            }
        }
        if (lossy.isEmpty()) {
            throw refusal;
        }
        return new Result(
                lossy.get(lossy.size() - 1),
                new Check(
                        "rate_sps",
                        radios(bench),
                        false,
                        Double.NaN,
                        "samples were lost at every rate",
                        "Close other programs, try another cable, and give each radio a USB bus of its own."));
    }

    private static Result sustained(Bench bench, String name, Profile profile, List<String> lossy) {
        boolean ok = !lossy.contains("default");
        String chosen = name.equals("wide") ? "default" : name;
        String advice = name.equals("wide")
                ? "`profile` wide is possible, if the bench command shows that this machine also keeps up with its frames."
                : lossy.isEmpty()
                        ? "That is the fastest profile that the radio has."
                        : "Samples were lost with " + String.join(" and ", lossy)
                                + ". For more, close other programs, and give each radio a USB bus of its own.";
        return new Result(
                chosen,
                new Check(
                        "rate_sps",
                        radios(bench),
                        ok,
                        profile.sampleRateHz(),
                        Units.si(profile.sampleRateHz(), "S/s") + " with no gap in " + Units.si(TRIAL_S, "s")
                                + (bench.isPair() ? ", both at once" : ", receiving"),
                        advice));
    }

    private static String radios(Bench bench) {
        return String.join(" and ", bench.radios());
    }

    /** A pair streams at once, since its radios may share a bus. */
    private static long gaps(Bench bench, Profile profile) {
        try (RadioPair radios = bench.isPair()
                ? bench.pair(profile, 0, GainSetting.UNSET)
                : RadioPair.of(bench.listener(bench.receiver(), profile, GainSetting.UNSET))) {
            Ear ear = new Ear(radios.receiver(), profile.sampleRateHz());
            ear.hear(SETTLE_S);
            long before = ear.overruns();
            if (bench.isPair()) {
                Samples tone = Bench.tone(profile);
                for (long sent = 0; sent < profile.samples(TRIAL_S); sent += tone.capacity()) {
                    radios.transmitter().transmit(tone, tone.capacity());
                }
                radios.transmitter().endTransmission();
            } else {
                ear.hear(TRIAL_S);
            }
            radios.receiver().stopReceiving();
            return ear.overruns() - before + radios.transmitter().underruns();
        }
    }
}
