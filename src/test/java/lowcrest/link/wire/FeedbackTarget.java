package lowcrest.link.wire;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import lowcrest.Fixtures;
import lowcrest.amplifier.learn.ExcerptTransform;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.Crc32;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.frame.FrameHeader;
import lowcrest.fuzz.FuzzTarget;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSender;
import lowcrest.link.LinkSettings;
import lowcrest.link.Step;
import lowcrest.link.Wire;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.link.auth.Gate;
import lowcrest.link.auth.Key;
import lowcrest.link.mac.Duplex;
import lowcrest.link.mac.Traffic;
import lowcrest.link.mac.TurnSettings;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.WaveformKind;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.FileSender;
import lowcrest.transport.tunnel.Tunnel;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;

/**
 * What the link layer takes from the air. An input is one message for the parsers alone, or a script of changes to the frames and
 * reports of a file transfer or a tunnel between real ends. A report's CRC is always put right.
 */
public final class FeedbackTarget implements FuzzTarget {
    private static final Profile PROFILE = new Profile(32, 8, 2, 2, 1e6);
    private static final int MESSAGE = 0;
    private static final int FILE = 1;
    private static final int FILE_WITH_TREES = 2;
    private static final int TUNNEL = 3;
    private static final int MOST_STEPS = 40;
    private static final int DYNAMICS_AT = 21;

    private final Path scratch;
    private final Gate gate = new Gate(PROFILE, new Key(new byte[16]), /* oneWay= */ true);
    private final Crc32 crc = new Crc32();
    private final Feedback report = new Feedback(PROFILE.subcarriers());
    private final OutgoingFrame out = new OutgoingFrame(PROFILE);
    private final ReceivedFrame in = new ReceivedFrame(PROFILE);
    private final Tunnel tunnel = new Tunnel(List.of(), LinkSettings.MIN_FRAME_BYTES, OptionalInt.empty());

    /** For each frame: what to do (1) | where (1) | how many bytes (1) | those bytes, which are added modulo 2. */
    private static final class Script {
        static final int PAYLOAD = 1;
        static final int REPORT = 2;
        static final int ENDS_THERE = 4;
        static final int CORRUPT = 8;

        private final byte[] bytes;
        private int position;
        private int next;

        Script(byte[] bytes) {
            this.bytes = bytes;
        }

        void advance() {
            position = next;
            next += 3 + at(2);
        }

        boolean says(int what) {
            return (at(0) & what) != 0;
        }

        /** Returns the message's new length. */
        int change(int what, byte[] message, int length) {
            if (!says(what)) {
                return length;
            }
            for (int n = 0; n < at(2); n++) {
                message[at(1) + n] ^= (byte) at(3 + n);
            }
            return says(ENDS_THERE) ? at(1) + at(2) : length;
        }

        private int at(int offset) {
            return position + offset < bytes.length ? Byte.toUnsignedInt(bytes[position + offset]) : 0;
        }
    }

    /** The far end of a tunnel, with a few small datagrams to send. */
    private static final class Talker implements Traffic {
        private int left = 4;

        @Override
        public int next(byte[] buffer, int at) {
            System.arraycopy(new byte[] {1, 0, 2, 'h', 'i'}, 0, buffer, at, 5);
            return left-- > 0 ? 5 : 0;
        }

        @Override
        public void accept(int number, byte[] data, int at, int length) {}

        @Override
        public void acknowledged(int end) {}

        @Override
        public void restart() {}

        @Override
        public void turnHolds(int bytes) {}
    }

    public FeedbackTarget(Path scratch) {
        this.scratch = scratch;
        for (int k = 0; k < PROFILE.subcarriers(); k++) {
            in.channel.gain[k] = 10 + 20 * k;
            in.channel.noise[k] = 1;
        }
    }

    @Override
    public List<byte[]> seeds() {
        byte[] message = new byte[Feedback.maxBytes(PROFILE.subcarriers())];
        Feedback moving = new Feedback(PROFILE.subcarriers());
        moving.dynamics.dopplerHz = 200;
        moving.dynamics.burstRateHz = 600;
        moving.dynamics.burstShare = 0.15;
        byte[] full = Arrays.copyOf(message, moving.encode(in.channel, null, message));
        moving.decode(full, full.length);
        byte[] brief = Arrays.copyOf(message, moving.encodeBriefly(message) - Crc32.BYTES);
        // Version 1 is the same without the dynamics.
        byte[] old = Arrays.copyOf(full, full.length - Crc32.BYTES - Dynamics.BYTES);
        System.arraycopy(full, DYNAMICS_AT + Dynamics.BYTES, old, DYNAMICS_AT, old.length - DYNAMICS_AT);
        old[0] = 1;
        moving.shortfalls.update(in.header, 0.2);
        byte[] lacking = Arrays.copyOf(message, moving.encodeBriefly(message) - Crc32.BYTES);
        byte[] wildDynamics = new byte[9 * 12];
        for (int n = 0; n < wildDynamics.length; n += 9) {
            Arrays.fill(wildDynamics, n, n + 9, (byte) (n < 27 ? 0 : 0xFF));
            wildDynamics[n] = Script.REPORT;
            wildDynamics[n + 1] = DYNAMICS_AT;
            wildDynamics[n + 2] = Dynamics.BYTES;
        }
        byte[] harmless = new byte[4 * 12];
        for (int n = 0; n < harmless.length; n += 4) {
            harmless[n] = Script.PAYLOAD | Script.REPORT;
            harmless[n + 1] = (byte) n;
            harmless[n + 2] = 1;
        }
        byte[] excerpt = new byte[ExcerptMessage.MAX_BYTES];
        ExcerptMessage fields = new ExcerptMessage();
        fields.bits = ExcerptMessage.LEAST_BITS;
        int excerptLength = fields.encode(new Samples(ExcerptTransform.BINS), excerpt);
        return List.of(
                FuzzTarget.input(MESSAGE, Arrays.copyOf(excerpt, excerptLength - Crc32.BYTES)),
                FuzzTarget.input(MESSAGE, Arrays.copyOf(full, full.length - Crc32.BYTES)),
                FuzzTarget.input(MESSAGE, brief),
                FuzzTarget.input(MESSAGE, old),
                FuzzTarget.input(MESSAGE, lacking),
                FuzzTarget.input(FILE, wildDynamics),
                FuzzTarget.input(FILE, harmless),
                FuzzTarget.input(FILE_WITH_TREES, harmless),
                FuzzTarget.input(TUNNEL, harmless));
    }

    @Override
    public String words() {
        return "\0\0\0 \10\0\0 \2\7\2\0\1 \2\15\4\177\377\377\377 \2\11\4\377\377\377\377 \1\0\1\3 \1\14\5\0\1\0\0\0 \21 \22 \42 \101 \102 \122 \142 \2\25\6\377\377\377\377\377\377 \377\377";
    }

    @Override
    public boolean mayRefuseAloud() {
        return false;
    }

    @Override
    public List<String> options() {
        String layers = String.join(
                java.io.File.pathSeparator,
                "lowcrest.link.**",
                "lowcrest.transport.**",
                "lowcrest.waveform.awpm.PacketTree");
        return List.of("--instrumentation_includes=" + layers, "--trace=cov", "-max_len=1000");
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        byte[] contents = FuzzTarget.contents(input);
        return switch (FuzzTarget.choice(input, TUNNEL + 1)) {
            case MESSAGE -> parse(contents);
            case FILE -> transfer(new Script(contents), settings(WaveformKind.OFDM, Map.of("loading", "on")));
            case FILE_WITH_TREES ->
                transfer(new Script(contents), settings(WaveformKind.AWPM, Map.of("feedback", "tree")));
            default -> converse(new Script(contents), settings(WaveformKind.SC_FDE, Map.of()));
        };
    }

    private static LinkSettings settings(WaveformKind kind, Map<String, String> settings) {
        ModeChoices choices = ModeChoices.of(
                kind.with(WaveformSettings.of(settings)),
                List.of(Modulation.BPSK, Modulation.QAM16),
                List.of(Code.LDPC_1_2));
        return new LinkSettings(PROFILE, 9, choices, LinkSettings.MIN_FRAME_BYTES, /* trainingSpacing= */ 0, 30);
    }

    private boolean parse(byte[] bytes) {
        byte[] message = Arrays.copyOf(bytes, bytes.length + Crc32.BYTES);
        byte[] body = new byte[Feedback.maxBytes(PROFILE.subcarriers())];
        int greetingBytes = Records.take(Records.GREETING, bytes, bytes.length, body);
        FuzzTarget.check(
                !new Greeting().decode(body, greetingBytes) || Greeting.otherVersion(body, greetingBytes, 0) == 0,
                "one version for a greeting");
        Records.read(bytes, bytes.length, (type, number, data, at, length) -> data[at + length - 1] == 0);
        in.status = ReceivedFrame.Status.GOOD;
        in.header.payloadBytes = Math.min(bytes.length, FrameHeader.MAX_PAYLOAD_BYTES);
        System.arraycopy(bytes, 0, in.payload, 0, in.header.payloadBytes);
        FuzzTarget.check(gate.judge(in, 0) == Gate.Verdict.REFUSED, "no tag without the key");
        Samples bins = new Samples(ExcerptTransform.BINS);
        boolean accepted = report.decode(message, sealed(message, bytes.length))
                || new ExcerptMessage().decode(message, message.length, bins);
        FuzzTarget.check(Double.isFinite(Signals.meanPower(bins)), "finite bins");
        report.acknowledges(report.firstMissing + Feedback.WINDOW - 1);
        return accepted;
    }

    private boolean transfer(Script script, LinkSettings settings) throws IOException {
        Path sent = Files.write(scratch.resolve("sent"), Fixtures.bytes(200, 1));
        Path received = Files.write(scratch.resolve("received"), new byte[0]);
        try (FileChannel source = FileChannel.open(sent);
                FileChannel sink = FileChannel.open(received, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            byte[] message = new byte[Feedback.maxBytes(PROFILE.subcarriers())];
            int[] waiting = {0};
            FileSender file = new FileSender(source, settings.frameBytes(), 1, 0);
            LinkSender sender = new LinkSender(settings, Wire.DRIVES, file, (now, into) -> {
                int length = waiting[0];
                waiting[0] = 0;
                System.arraycopy(message, 0, into, 0, length);
                return length;
            });
            LinkReceiver receiver = new LinkReceiver(PROFILE, new FileReceiver(sink, null), (now, bytes, length) -> {
                System.arraycopy(bytes, 0, message, 0, length);
                waiting[0] = sealed(message, script.change(Script.REPORT, message, length - Crc32.BYTES));
            });
            long now = 0;
            for (int steps = 0; steps < MOST_STEPS; steps++) {
                Step step = sender.next(now, out);
                if (step == Step.SEND) {
                    now = carry(script, now);
                    receiver.accept(in, now);
                } else if (step == Step.WAIT) {
                    now += PROFILE.samples(0.1);
                } else {
                    return step == Step.FINISHED;
                }
            }
            return false;
        }
    }

    private boolean converse(Script script, LinkSettings settings) {
        tunnel.restart();
        List<Duplex> nodes = new ArrayList<>();
        for (Traffic traffic : List.of(tunnel, new Talker())) {
            nodes.add(new Duplex(
                    settings,
                    new TurnSettings(false, 0.001, 0, TurnSettings.USUAL_BURST_S),
                    traffic,
                    (source, feedback) -> new LinkSender(settings, Wire.DRIVES, source, feedback),
                    nodes.size()));
        }
        long now = 0;
        for (int steps = 0, turn = 0; steps < MOST_STEPS; steps++) {
            Step step = nodes.get(turn).next(now, out);
            if (step == Step.SEND) {
                now = carry(script, now);
                nodes.get(1 - turn).accept(in, now, now);
            } else if (step != Step.END_BURST) {
                now += PROFILE.samples(0.05);
                turn = 1 - turn;
            }
        }
        return nodes.get(0).pairs() > 0 && nodes.get(1).pairs() > 0;
    }

    /** Hands the frame over, changed, and returns the time of its end. */
    private long carry(Script script, long now) {
        script.advance();
        in.header.unpack(out.header.packed());
        in.status = script.says(Script.CORRUPT) ? ReceivedFrame.Status.CORRUPT : ReceivedFrame.Status.GOOD;
        in.startSample = now;
        in.endSample = now + out.sampleCount();
        System.arraycopy(out.plan.parameters, 0, in.parameters, 0, out.header.parameterBytes);
        Arrays.fill(in.payload, 0, 512, (byte) 0);
        System.arraycopy(out.payload, 0, in.payload, 0, out.header.payloadBytes);
        in.header.payloadBytes = script.change(Script.PAYLOAD, in.payload, out.header.payloadBytes);
        return in.endSample;
    }

    private int sealed(byte[] message, int length) {
        crc.append(new byte[0], message, length);
        return length + Crc32.BYTES;
    }
}
