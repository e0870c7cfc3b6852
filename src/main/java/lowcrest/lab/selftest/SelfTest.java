package lowcrest.lab.selftest;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.io.Units;
import lowcrest.link.mac.AirFeedback;
import lowcrest.radio.GainSetting;
import lowcrest.radio.hardware.HardwareRadio;
import lowcrest.station.warmup.WarmUp;
import lowcrest.waveform.Profile;

/**
 * A whole self-test, and the config that follows from it.
 *
 * @param turnaroundS what the slowest radio needs; 0 if none was timed
 */
public record SelfTest(Bench bench, List<Check> checks, String profile, double turnaroundS) {
    /** Runs every check that the bench allows, and tells {@code stage} of each as it begins. */
    public static SelfTest run(Bench bench, Consumer<String> stage) throws IOException {
        List<Check> checks = new ArrayList<>();
        WarmUp.streams();
        stage.accept("trying the rates");
        RateCheck.Result rate = RateCheck.run(bench);
        Profile profile = ProfileOptions.named(rate.profile());
        List<String> transmitters = new ArrayList<>();
        for (String name : bench.radios()) {
            try (HardwareRadio radio = bench.listener(name, profile, GainSetting.UNSET)) {
                checks.add(new Check(
                        "versions",
                        name,
                        true,
                        radio.versions(),
                        radio.versions(),
                        radio.caveat().isEmpty()
                                ? "Nothing is known against these."
                                : "Note that " + radio.caveat() + "."));
                if (bench.mayTransmit() && radio.canTransmit()) {
                    transmitters.add(name);
                }
            }
        }
        checks.add(rate.check());
        for (String name : bench.radios()) {
            stage.accept("stepping the gains of " + name);
            checks.addAll(NoiseCheck.run(bench, name, profile));
        }
        double turnaroundS = 0;
        for (String name : transmitters) {
            stage.accept("timing the turns of " + name);
            TurnCheck.Result turn = TurnCheck.run(bench, name, profile);
            turnaroundS = Math.max(turnaroundS, turn.turnaroundS());
            checks.add(turn.check());
        }
        if (bench.isPair()) {
            stage.accept("sending a tone");
            checks.addAll(ToneCheck.run(bench, profile));
        }
        return new SelfTest(bench, checks, rate.profile(), turnaroundS);
    }

    /** Returns the settings that were found, by their options' names. The default turnaround is never shortened. */
    public Map<String, String> settings() {
        Map<String, String> settings = new LinkedHashMap<>();
        if (bench.isPair()) {
            settings.put(RadioOptions.TX_RADIO.name(), bench.sender());
            settings.put(RadioOptions.RX_RADIO.name(), bench.receiver());
        } else {
            settings.put(RadioOptions.NAME.name(), bench.sender());
        }
        if (bench.mayTransmit()) {
            settings.put(RadioOptions.FREQUENCY.name(), Units.exact(bench.carrierHz()));
        }
        settings.put(ProfileOptions.PROFILE.name(), profile);
        if (turnaroundS > AirFeedback.USUAL_TURNAROUND_S) {
            settings.put(FeedbackOptions.TURNAROUND.name(), Math.round(1e3 * turnaroundS) + "ms");
        }
        return settings;
    }
}
