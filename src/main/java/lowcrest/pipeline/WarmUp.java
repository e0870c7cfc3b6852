package lowcrest.pipeline;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import lowcrest.amplifier.DriveTarget;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Resampler;
import lowcrest.dsp.Samples;
import lowcrest.link.ModeChoices;
import lowcrest.modem.DriveSettings;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.Modulator;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Receiver;
import lowcrest.modem.Shaper;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.recording.SampleFormat;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;

/**
 * Runs both chains in memory until they are compiled. Until then the vector kernels are a hundred times too slow for a live
 * radio; they also allocate, and that is how the end is recognised.
 */
public final class WarmUp {
    private static final long LIMIT_NS = 10_000_000_000L;
    /** Left to the compiler after each slow round, which matters when two nodes share few cores. */
    private static final long COMPILER_TURN_NS = 40_000_000;

    private static final long QUIET_BYTES = 1 << 16;
    private static final int QUIET_ROUNDS = 3;
    private static final int FRAME_BLOCKS = 12;

    /** The first few waveforms reach every vector kernel. The others get one frame a round, which is not shaped. */
    private static final int SHAPED_WAVEFORMS = 4;

    private WarmUp() {}

    /** Once a node's rings exist and before its radio starts. Left for later, moving them would stop every thread for 60 ms. */
    public static void collectGarbage() {
        System.gc();
    }

    public static void run(Profile profile) {
        List<WaveformChoice> all = WaveformKind.ALL.stream()
                .map(kind -> kind.with(WaveformSettings.DEFAULTS))
                .toList();
        List<WaveformChoice> waveforms = all.subList(0, SHAPED_WAVEFORMS);
        int shaped = SHAPED_WAVEFORMS * ModeChoices.ANY_MODULATION.size();
        DriveSettings drive = DriveSettings.of(new RappAmplifier(0.5, 2), DriveTarget.backoff(6));
        Shaper shaper = new Shaper(profile, drive, Shaper.Metering.ON, waveforms, ModeChoices.ANY_MODULATION);
        Framer framer = new Framer(profile);
        Modulator modulator = new Modulator(profile);
        OutgoingFrame frame = new OutgoingFrame(profile);
        Receiver receiver = new Receiver(profile, heard -> {});
        Resampler resampler = new Resampler(2, 1, profile.blockSamples());
        Samples noise = new Samples(8 * profile.blockSamples());
        new GaussianNoise(1).add(noise, 0, noise.capacity(), 1e-4);
        SampleFormat[] formats = SampleFormat.values();
        byte[] bytes = new byte[profile.blockSamples() * SampleFormat.CF32.sampleBytes()];
        float[] snr = new float[profile.subcarriers()];
        Arrays.fill(snr, snr.length / 4, snr.length, 1);

        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        long startNs = System.nanoTime();
        for (int round = 0, quiet = 0; quiet < QUIET_ROUNDS && System.nanoTime() - startNs < LIMIT_NS; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int n = 0; n < shaped + all.size() - SHAPED_WAVEFORMS; n++) {
                WaveformChoice waveform = all.get(n < shaped ? n % SHAPED_WAVEFORMS : n - shaped + SHAPED_WAVEFORMS);
                frame.mode = Mode.of(
                        waveform.kind(),
                        ModeChoices.ANY_MODULATION.get(n % shaped / SHAPED_WAVEFORMS),
                        ModeChoices.ANY_CODE.get((round + n) % ModeChoices.ANY_CODE.size()));
                frame.header.trainingSpacing = 4;
                frame.header.parameterBytes = waveform.planner().plan(snr, frame.parameters);
                frame.header.payloadBytes = framer.capacityBytes(frame, FRAME_BLOCKS);
                framer.seal(frame);
                modulator.modulate(frame);
                if (n < shaped) {
                    shaper.shape(frame);
                }
                receiver.accept(frame.samples, 0, frame.sampleCount());
                receiver.accept(noise, 0, noise.capacity() - n);
                resampler.process(noise, 0, profile.blockSamples(), frame.samples);
                SampleFormat format = formats[n % formats.length];
                format.encode(noise, 0, profile.blockSamples(), bytes);
                format.decode(bytes, profile.blockSamples(), frame.samples);
            }
            quiet = threads.getCurrentThreadAllocatedBytes() - before < QUIET_BYTES ? quiet + 1 : 0;
            if (quiet == 0) {
                LockSupport.parkNanos(COMPILER_TURN_NS);
            }
        }
    }
}
