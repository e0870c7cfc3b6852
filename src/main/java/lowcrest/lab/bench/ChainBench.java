package lowcrest.lab.bench;

import java.util.SplittableRandom;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.modem.Framer;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceiveChain;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.Transmitter;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.Loopback;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;

/**
 * The transmit and receive chains on the workload that liquid-dsp and GNU Radio are measured on: OFDM with a 64-point FFT, a
 * prefix of 16 and no oversampling; 1500-byte payloads; before each frame 200 to 1000 samples of noise; a random phase and a
 * carrier offset within ±0.2 subcarrier for each frame; 35 dB SNR.
 */
public final class ChainBench {
    private static final Profile PROFILE = new Profile(64, 16, 0, 1, 2e6);
    private static final int FRAMES = 20;
    private static final int PAYLOAD_BYTES = 1500;
    private static final double SNR_DB = 35;

    private final Transmitter transmitter;
    private final byte[][] payloads = new byte[FRAMES][PAYLOAD_BYTES];
    private final Samples stream;
    private int streamSamples;
    private long frameSamples;
    private long delivered;
    private long offered;

    public ChainBench(Modulation modulation, Code code, long seed) {
        WaveformChoice ofdm = WaveformKind.OFDM.with(WaveformSettings.DEFAULTS);
        transmitter =
                new Transmitter(PROFILE, DriveSettings.LINEAR, ofdm, modulation, code, Framer.DEFAULT_TRAINING_SPACING);
        stream = new Samples(FRAMES
                * (1000 + transmitter.transmit(payloads[0], PAYLOAD_BYTES).sampleCount()));
        SplittableRandom random = Seeds.random(seed, "workload");
        Mixer mixer = new Mixer();
        Loopback air = Loopback.withNoise(
                        PROFILE, SNR_DB + DriveSettings.LINEAR.target().db(), seed)
                .into((heard, count) -> {
                    heard.copyTo(0, stream, streamSamples, count);
                    streamSamples += count;
                });
        for (byte[] payload : payloads) {
            random.nextBytes(payload);
            OutgoingFrame frame = transmitter.transmit(payload, PAYLOAD_BYTES);
            air.idle(random.nextInt(200, 1001));
            double phaseRad = random.nextDouble(2 * Math.PI);
            double radPerSample = 2 * Math.PI * random.nextDouble(-0.2, 0.2) / PROFILE.subcarriers();
            mixer.mix(frame.samples, 0, frame.sampleCount(), phaseRad, radPerSample);
            air.send(frame);
            frameSamples += frame.sampleCount();
        }
    }

    public Throughput transmit(double roundS) {
        Runnable work = () -> {
            for (byte[] payload : payloads) {
                transmitter.transmit(payload, PAYLOAD_BYTES);
            }
        };
        return Throughput.of(CpuRate.of(work, roundS), frameSamples, FRAMES * PAYLOAD_BYTES);
    }

    /** Only frames that pass their CRC count toward the bits. */
    public Throughput receive(double roundS) {
        ReceiveChain receiver = ReceiveChain.withoutHarq(
                PROFILE,
                frame -> delivered += frame.status == ReceivedFrame.Status.GOOD ? frame.header.payloadBytes : 0);
        Runnable work = () -> {
            receiver.accept(stream, 0, streamSamples);
            offered++;
        };
        double runsPerS = CpuRate.of(work, roundS);
        receiver.flush();
        return Throughput.of(runsPerS, streamSamples, delivered / offered);
    }
}
