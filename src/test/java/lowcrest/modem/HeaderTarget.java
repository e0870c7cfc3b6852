package lowcrest.modem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lowcrest.Fixtures;
import lowcrest.coding.Code;
import lowcrest.coding.LoadingFormat;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.Crc16;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.FrameWriter;
import lowcrest.fuzz.FuzzTarget;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.WaveformSettings;
import lowcrest.waveform.loading.SubcarrierLoader;

/**
 * Any header and mode parameters, given right CRCs and sent over a clean channel to the whole receiver. The input is a profile,
 * the header's 11 bytes, and the parameters. The payload is OFDM, whatever the header claims.
 */
public final class HeaderTarget implements FuzzTarget {
    private static final int FIELD_BYTES = 11;

    private static final List<Profile> PROFILES =
            List.of(new Profile(32, 8, 0, 1, 1e6), new Profile(128, 32, 8, 2, 4e6), new Profile(512, 16, 0, 1, 8e6));

    private final Ends[] ends = new Ends[PROFILES.size()];

    /** A sender that says anything, and a receiver. */
    private static final class Ends {
        final OutgoingFrame frame;
        final FrameWriter writer;
        final Waveform filler;
        final ReceiveChain receiver;
        final byte[] bits;
        boolean demodulated;

        Ends(Profile profile) {
            frame = new OutgoingFrame(profile);
            writer = new FrameWriter(profile);
            filler = WaveformKind.OFDM.factory().apply(profile);
            receiver = ReceiveChain.withoutHarq(profile, heard -> demodulated |= heard.softBits > 0);
            bits = Fixtures.bytes(FrameLayout.maxBits(profile), 1);
            for (int n = 0; n < bits.length; n++) {
                bits[n] &= 1;
            }
        }
    }

    @Override
    public List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        Profile profile = PROFILES.get(1);
        List<Code> codes = List.of(Code.values());
        Framer framer = new Framer(profile);
        OutgoingFrame frame = new OutgoingFrame(profile);
        for (WaveformKind kind : WaveformKind.ALL) {
            frame.plan.mode = Mode.of(kind, Modulation.QAM16, codes.get(kind.id() % codes.size()));
            frame.plan.parameterBytes =
                    kind.with(WaveformSettings.DEFAULTS).planner().plan(profile.flatSnr(), frame.plan.parameters);
            seeds.add(seed(framer, frame));
        }
        frame.plan.mode = Mode.of(WaveformKind.OFDM, Modulation.QPSK, Code.NR);
        frame.plan.parameterBytes = 0;
        frame.plan.earlier.add(frame.header, 400);
        frame.plan.incrementBits = 200;
        seeds.add(seed(framer, frame));
        frame.plan.earlier.clear();
        frame.plan.mode = Mode.of(WaveformKind.OFDM, Modulation.QPSK, Code.NONE);
        frame.plan.parameterBytes = 0;
        for (int spacing : List.of(3, 96, Framer.DEFAULT_TRAINING_SPACING)) {
            frame.plan.trainingSpacing = spacing;
            seeds.add(seed(framer, frame));
        }
        // With code 0 and such a spacing, version 1 differs only in its first bits.
        byte[] versionOne = seed(framer, frame);
        versionOne[1] ^= 0x60;
        seeds.add(versionOne);
        frame.plan.mode =
                Mode.of(WaveformKind.OFDM, Modulation.QPSK, Code.CONV_1_2).loaded();
        SubcarrierLoader loader = new SubcarrierLoader(profile.subcarriers(), Code.CONV_1_2);
        loader.start(profile.flatSnr(), 0, 0);
        loader.load(2, frame.plan.loading);
        new LoadingFormat().write(frame.plan.loading, frame.plan.parameters);
        seeds.add(seed(framer, frame));
        return seeds;
    }

    @Override
    public String words() {
        return "\0 \1 \2 \177 \200 \377 \377\377 \0\0";
    }

    @Override
    public boolean mayRefuseAloud() {
        return false;
    }

    @Override
    public List<String> options() {
        return List.of(
                "--instrumentation_includes=lowcrest.**",
                "--instrumentation_excludes="
                        + String.join(
                                java.io.File.pathSeparator,
                                "lowcrest.dsp.**",
                                "lowcrest.frame.sync.Tone*",
                                "lowcrest.frame.sync.Delay*",
                                "lowcrest.frame.estimate.Delay*",
                                "lowcrest.coding.ldpc.MinSum",
                                "lowcrest.coding.nr.BoxPlus",
                                "lowcrest.coding.convolutional.Trellis"),
                "--trace=cov",
                "-max_len=" + (1 + FIELD_BYTES + FrameHeader.MAX_PARAMETER_BYTES));
    }

    @Override
    public boolean read(byte[] input) {
        int choice = FuzzTarget.choice(input, PROFILES.size());
        if (ends[choice] == null) {
            ends[choice] = new Ends(PROFILES.get(choice));
        }
        Ends pair = ends[choice];
        OutgoingFrame frame = pair.frame;
        byte[] bytes = Arrays.copyOf(FuzzTarget.contents(input), FIELD_BYTES + FrameHeader.MAX_PARAMETER_BYTES);
        System.arraycopy(bytes, FIELD_BYTES, frame.plan.parameters, 0, frame.plan.parameters.length);
        Crc16.append(bytes, FIELD_BYTES);
        if (!frame.header.unpack(bytes) || !frame.layout.set(frame.header)) {
            return false;
        }
        pair.writer.write(
                frame.header,
                frame.layout,
                frame.plan.parameters,
                pair.filler,
                Modulation.QPSK,
                pair.bits,
                frame.samples);
        pair.demodulated = false;
        pair.receiver.accept(frame.samples, 0, frame.sampleCount());
        pair.receiver.flush();
        return pair.demodulated;
    }

    private static byte[] seed(Framer framer, OutgoingFrame frame) {
        framer.seal(frame, 20);
        int parameters = frame.header.loadingBytes + frame.header.parameterBytes;
        byte[] bytes = Arrays.copyOf(frame.header.packed(), FIELD_BYTES + parameters);
        System.arraycopy(frame.plan.parameters, 0, bytes, FIELD_BYTES, parameters);
        return FuzzTarget.input(1, bytes);
    }
}
