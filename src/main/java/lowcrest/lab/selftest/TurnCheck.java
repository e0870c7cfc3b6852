package lowcrest.lab.selftest;

import java.util.Arrays;
import lowcrest.dsp.Samples;
import lowcrest.io.Units;
import lowcrest.link.mac.AirFeedback;
import lowcrest.link.mac.TurnSettings;
import lowcrest.radio.hardware.HardwareRadio;
import lowcrest.waveform.Profile;

/** Times how long a radio is deaf after a burst: from the end of its last frame until it hears again. */
final class TurnCheck {
    private static final int TRIES = 5;
    private static final double BURST_S = 0.02;
    private static final double LISTEN_S = 0.15;

    /** A turnaround is safe at so many times the usual deaf time. */
    private static final double ALLOWANCE = 1.5;

    /** @param turnaroundS what the far node should leave this radio */
    record Result(double turnaroundS, Check check) {}

    private TurnCheck() {}

    static Result run(Bench bench, String name, Profile profile) {
        double[] deafS = new double[TRIES];
        Samples tone = Bench.tone(profile);
        try (HardwareRadio radio = bench.transceiver(name, profile)) {
            Ear ear = new Ear(radio, profile.sampleRateHz());
            ear.hear(LISTEN_S);
            for (int n = 0; n < TRIES; n++) {
                // The time to stop the receiver and key the transmitter counts too, which errs on the safe side.
                double startS = Ear.nowS() + radio.leadInS();
                long sent = 0;
                for (; sent < profile.samples(BURST_S); sent += tone.capacity()) {
                    radio.transmit(tone, tone.capacity());
                }
                radio.endTransmission();
                ear.hear(LISTEN_S);
                deafS[n] = Math.max(0, ear.unbrokenSinceS() - startS - sent / profile.sampleRateHz());
            }
        }
        Arrays.sort(deafS);
        double usualS = deafS[TRIES / 2];
        double neededS = Math.ceil(ALLOWANCE * usualS * 100) / 100;
        String needed = "`turnaround` " + Math.round(1e3 * neededS) + "ms";
        boolean ok = neededS <= AirFeedback.MOST_TURNAROUND_S;
        String advice = !ok
                ? "That is too slow to take turns; use `feedback` udp://HOST:PORT."
                : neededS > AirFeedback.USUAL_TURNAROUND_S
                        ? "Links and tunnels need " + needed + " on both nodes."
                        : neededS > TurnSettings.USUAL_TURNAROUND_S
                                ? "A link's default allows for it. If a tunnel retries often, give it " + needed + "."
                                : "The defaults allow for it.";
        return new Result(
                Math.min(neededS, AirFeedback.MOST_TURNAROUND_S),
                new Check(
                        "turn_round_s",
                        name,
                        ok,
                        usualS,
                        "deaf for " + Units.si(usualS, "s") + " after a burst; the median of " + TRIES
                                + ", and at worst " + Units.si(deafS[TRIES - 1], "s"),
                        advice));
    }
}
