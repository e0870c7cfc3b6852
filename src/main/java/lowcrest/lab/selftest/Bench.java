package lowcrest.lab.selftest;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import lowcrest.config.RadioOptions;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.radio.GainSetting;
import lowcrest.radio.RadioPair;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.radio.hardware.HardwareRadio;
import lowcrest.waveform.Profile;

/**
 * The radios under test, and how each check opens them.
 *
 * @param sender the radio that may transmit first; it is also the {@code receiver} if there is only one
 * @param isPair whether the receiver hears the sender, on a cable
 * @param mayTransmit only if the user has given the carrier
 */
public record Bench(
        String sender, String receiver, boolean isPair, double carrierHz, boolean mayTransmit, RadioOptions options) {
    /** The tone has the mean power of a usual frame, and lies this share of the bandwidth above the carrier. */
    private static final double TONE_DBFS = -12;

    private static final double TONE_SHARE = 3 / 16.0;
    private static final int TONE_SAMPLES = 8192;

    List<String> radios() {
        return RadioPair.nameOneRadio(sender, receiver) || !isPair ? List.of(sender) : List.of(sender, receiver);
    }

    static double toneHz(Profile profile) {
        return TONE_SHARE * profile.bandwidthHz();
    }

    /** Returns a whole number of the tone's periods, so that it can be sent over and over. */
    static Samples tone(Profile profile) {
        Samples tone = new Samples(TONE_SAMPLES);
        Arrays.fill(tone.re, (float) Decibels.toAmplitude(TONE_DBFS));
        new Mixer().mix(tone, 0, TONE_SAMPLES, 0, 2 * Math.PI * toneHz(profile) / profile.sampleRateHz());
        return tone;
    }

    /** Opens a radio that only listens. */
    HardwareRadio listener(String name, Profile profile, GainSetting gain) {
        return open(
                name,
                settings(
                        name,
                        profile,
                        /* transmits= */ false,
                        OptionalDouble.of(carrierHz),
                        gain,
                        /* simultaneous= */ false));
    }

    /** Opens a radio that listens between its bursts, as a node that takes turns does. */
    HardwareRadio transceiver(String name, Profile profile) {
        return open(
                name,
                settings(
                        name,
                        profile,
                        /* transmits= */ true,
                        OptionalDouble.of(carrierHz),
                        GainSetting.UNSET,
                        /* simultaneous= */ false));
    }

    /** Opens the pair, with the receiver tuned so far above the carrier. */
    RadioPair pair(Profile profile, double aboveHz, GainSetting gain) {
        return RadioPair.open(
                sender,
                receiver,
                role -> settings(
                        role == RadioPair.Role.RECEIVER ? receiver : sender,
                        profile,
                        role != RadioPair.Role.RECEIVER,
                        role == RadioPair.Role.TRANSMITTER
                                ? OptionalDouble.empty()
                                : OptionalDouble.of(carrierHz + aboveHz),
                        gain,
                        role == RadioPair.Role.BOTH));
    }

    private static HardwareRadio open(String name, RadioSettings settings) {
        return HardwareRadio.require(Radios.open(name, settings));
    }

    private RadioSettings settings(
            String name,
            Profile profile,
            boolean transmits,
            OptionalDouble receiveHz,
            GainSetting gain,
            boolean simultaneous) {
        if (transmits && !mayTransmit) {
            throw new IllegalStateException("a self-test with no frequency must not transmit");
        }
        RadioSettings.Hardware hardware =
                options.hardware(name.equals(sender) ? RadioOptions.End.SENDER : RadioOptions.End.RECEIVER);
        return new RadioSettings(
                profile.sampleRateHz(),
                profile.bandwidthHz(),
                transmits ? OptionalDouble.of(carrierHz) : OptionalDouble.empty(),
                receiveHz,
                simultaneous,
                hardware.withFixedReceiveGain(gain));
    }
}
