package lowcrest.station.warmup;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Phasor;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Resampler;
import lowcrest.frame.FrameHeader;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.modem.Framer;
import lowcrest.modem.Modulator;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceiveChain;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.CrestStage;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.recording.SampleFormat;
import lowcrest.station.Loopback;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;

/** The work that {@link WarmUp} repeats, in short steps that between them reach every kernel and its usual branches. */
final class WarmUpLoad {
    /** So many steps go once through all its cases. */
    record Drill(int steps, IntConsumer step) {}

    private static final int FRAME_BLOCKS = 8;
    private static final int TRAINING_SPACING = 4;
    private static final int RUN = 4000;

    /** At this SNR the denser modes fail, so that decoders iterate and give up too. */
    private static final double SNR_DB = 17;

    /** Enough for the receiver to take the channel as fast, and little enough for the header to be read. */
    private static final double ECHO_RAD_PER_BLOCK = 0.3;

    private WarmUpLoad() {}

    static Drill streams() {
        Samples noise = new Samples(RUN);
        new GaussianNoise(1).add(noise, 0, RUN, 0.2);
        Samples out = new Samples(RUN);
        Resampler resampler = new Resampler(2, 1, RUN);
        Mixer mixer = new Mixer();
        Correlator sums = new Correlator();
        SampleFormat[] formats = SampleFormat.values();
        byte[] bytes = new byte[RUN * SampleFormat.CF32.sampleBytes()];
        return new Drill(4 * formats.length, step -> {
            int count = RUN - step % 11;
            resampler.process(noise, 0, count / 8, out);
            formats[step % formats.length].encode(noise, 0, count, bytes);
            formats[step % formats.length].decode(bytes, count, out);
            Arithmetic.affine(out, 0, 1, 0, 0, 1, (float) -sums.sum(out.re, 0, count) / count, 0, out, 0, count);
            mixer.mix(out, 0, count, 0, 0.1);
            Arithmetic.scale(out, 0, (float) Math.sqrt(count / sums.energyAndSum(out, 0, count)), out, 0, count);
            Arithmetic.limit(out, count, step % 2 == 0 ? 2 : 10);
        });
    }

    static Drill receiver(Profile profile) {
        List<WaveformChoice> all = WaveformKind.ALL.stream()
                .map(kind -> kind.with(WaveformSettings.DEFAULTS))
                .toList();
        return receiver(profile, all, List.of(Modulation.values()), List.of(Code.values()));
    }

    static Drill receiver(
            Profile profile, List<WaveformChoice> waveforms, List<Modulation> modulations, List<Code> codes) {
        ReceiveChain receiver = ReceiveChain.withoutHarq(profile, heard -> {});
        Loopback air = Loopback.withNoise(profile, SNR_DB, 1).into(receiver);
        Drill plain = frames(profile, waveforms, modulations, codes, frame -> {
            air.send(frame);
            air.idle(2 * profile.blockSamples() - frame.header.frameNumber % 16);
        });
        Drill rough = roughFrames(profile, receiver);
        // Its denser frames fail, and so reach the turbo equaliser.
        Drill carrier = frames(
                profile,
                List.of(WaveformKind.SINGLE_CARRIER.with(WaveformSettings.DEFAULTS)),
                List.of(Modulation.BPSK, Modulation.PSK8, Modulation.QAM256),
                List.of(Code.LDPC_3_4),
                frame -> {
                    air.send(frame);
                    air.idle(2 * profile.blockSamples());
                });
        boolean meetsCarrier = waveforms.stream().anyMatch(each -> each.kind().equals(WaveformKind.SINGLE_CARRIER));
        return new Drill(plain.steps(), step -> {
            plain.step().accept(step);
            rough.step().accept(step);
            if (meetsCarrier) {
                carrier.step().accept(step);
            }
        });
    }

    /** Frames that fade fast, and in turn are hit by a burst or an impulse. The denser ones fail, and are refined. */
    static Drill roughFrames(Profile profile, ReceiveChain receiver) {
        Loopback air = Loopback.withNoise(profile, SNR_DB, 2).into(receiver);
        GaussianNoise burst = new GaussianNoise(1);
        int block = profile.blockSamples();
        return frames(
                profile,
                List.of(WaveformKind.OFDM.with(WaveformSettings.DEFAULTS)),
                List.of(Modulation.QPSK, Modulation.QAM256),
                List.of(Code.LDPC_3_4),
                frame -> {
                    addEcho(frame.samples, frame.sampleCount(), 3 * profile.oversample(), ECHO_RAD_PER_BLOCK / block);
                    int length = frame.header.frameNumber % 3 == 0 ? block : 2;
                    burst.add(frame.samples, frame.sampleCount() - 3 * block, length, length == 2 ? 400 : 10);
                    air.send(frame);
                    air.idle(2 * block);
                });
    }

    /** Adds a second path, so many samples late, whose phase turns. */
    private static void addEcho(Samples x, int count, int delay, double radPerSample) {
        for (int n = count - 1; n >= delay; n--) {
            float re = (float) (0.7 * Phasor.cos(radPerSample * n));
            float im = (float) (0.7 * Phasor.sin(radPerSample * n));
            x.re[n] += re * x.re[n - delay] - im * x.im[n - delay];
            x.im[n] += re * x.im[n - delay] + im * x.re[n - delay];
        }
    }

    /** The drive has a control of its own, which leaves the node's levels as they were calibrated. */
    static Drill sender(Profile profile, ModeChoices choices, DriveSettings drive) {
        DriveControl control = drive.control(profile, /* metered= */ true, new Samples(maxSamples(profile)));
        CrestStage crest = new CrestStage(profile, drive);
        Samples driven = new Samples(maxSamples(profile));
        Correlator sums = new Correlator();
        return frames(profile, choices.waveforms(), choices.modulations(), choices.typicalCodes(), frame -> {
            crest.rehearse(frame);
            control.rehearse(frame.samples, frame.sampleCount(), driven, frame.emission);
            sums.correlate(driven, 0, frame.samples, 0, frame.sampleCount());
        });
    }

    private static int maxSamples(Profile profile) {
        return Framer.maxSamples(profile, FRAME_BLOCKS, TRAINING_SPACING);
    }

    private static Drill frames(
            Profile profile,
            List<WaveformChoice> waveforms,
            List<Modulation> modulations,
            List<Code> codes,
            Consumer<OutgoingFrame> use) {

        Modulator modulator = new Modulator(profile);
        OutgoingFrame frame = new OutgoingFrame(profile, new Samples(maxSamples(profile)));
        frame.plan.blocks = FRAME_BLOCKS;
        frame.plan.trainingSpacing = TRAINING_SPACING;
        new SplittableRandom(1).nextBytes(frame.payload);
        float[] snr = new float[profile.subcarriers()];
        Arrays.fill(snr, snr.length / 4, snr.length, 1);
        int steps = Math.max(waveforms.size(), Math.max(modulations.size(), codes.size()));
        return new Drill(steps, step -> {
            Code code = codes.get((step + step / steps) % codes.size());
            frame.plan.choose(
                    waveforms.get(step % waveforms.size()), modulations.get(step % modulations.size()), code, snr);
            frame.header.frameNumber = step % FrameHeader.FRAME_NUMBERS;
            modulator.framer.sealFull(frame);
            modulator.modulate(frame);
            use.accept(frame);
        });
    }
}
