package lowcrest.cli;

import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.radio.RadioPair;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.radio.hardware.HardwareRadio;

/** Changes a radio's gain, and sends a burst that stalls now and then, as in a pause of the JVM. It prints the underruns counted. */
final class StallingSender {
    static final int STALLS = 3;

    private StallingSender() {}

    public static void main(String[] args) throws InterruptedException {
        RadioSettings settings = RadioPair.Role.TRANSMITTER.settings(1e6, 5e5, 915e6, RadioSettings.Hardware.DEFAULTS);
        Samples tone = Fixtures.tone(50_000, 0.1, 0.1);
        try (HardwareRadio radio = HardwareRadio.require(Radios.open(args[0], settings))) {
            radio.setTransmitGain(3);
            radio.transmit(tone, tone.capacity());
            for (int stall = 0; stall < STALLS; stall++) {
                Thread.sleep(60);
                radio.transmit(tone, tone.capacity());
            }
            radio.endTransmission();
            System.out.println(radio.underruns());
        }
    }
}
