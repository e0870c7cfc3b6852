package lowcrest.link;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.BigEndian;
import lowcrest.dsp.Decibels;
import lowcrest.frame.LinkTiming;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.modem.Clipping;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.drive.Drive;
import lowcrest.modem.drive.Drives;
import lowcrest.waveform.Profile;

/** Both halves of a link with no modem between them: the test says which frames and reports get through, and at what SNR. */
public final class Wire {
    public static final Profile PROFILE = Profile.DEFAULT;

    /** No amplifier. */
    public static final Supplier<Drives> DRIVES = () -> Wire.LINEAR;

    private static final Drives LINEAR = new Drives() {
        @Override
        public boolean backoffCosts() {
            return true;
        }

        @Override
        public Drive usual(WaveformChoice waveform, Modulation modulation) {
            return new Drive(
                    new Drive.Figures(Double.NaN, Clipping.NONE, /* projected= */ false, 0, 0, Decibels.toPower(-60)),
                    new DriveControl.Level(),
                    12);
        }

        @Override
        public List<Drive> ladder(WaveformChoice waveform, Modulation modulation, boolean faded) {
            return List.of(usual(waveform, modulation));
        }
    };

    record Sent(
            long start,
            int samples,
            Mode mode,
            int bytes,
            String tree,
            List<Integer> bits,
            int trainingSpacing,
            int sending) {}

    private record Message(long arrival, ByteBuffer bytes) {}

    final List<Sent> frames = new ArrayList<>();
    final List<Integer> delivered = new ArrayList<>();
    Predicate<Sent> heard = frame -> true;
    Predicate<Sent> decoded = frame -> true;
    BooleanSupplier answered = () -> true;
    /** Each subcarrier's SNR, given the frame's index and the subcarrier's. */
    BiFunction<Integer, Integer, Double> snrDb = (frame, k) -> 30.0;

    ModeChoices choices = ModeChoices.auto(ModeChoices.ANY_MODULATION, ModeChoices.ANY_CODE);
    /** 0 leaves either to the link. */
    int frameBlocks = LinkTiming.usualBlocks(PROFILE);

    int trainingSpacing = 16;
    int datagramBytes = 1000;
    double dopplerHz;

    /** What a frame that is not decoded is said to lack; NaN if the receiver holds nothing. */
    double lack = Double.NaN;

    long feedbackBytes;
    long now;
    private final ArrayDeque<Message> wayBack = new ArrayDeque<>();

    Step run(int datagrams) {
        int[] next = {0};
        DatagramSource source = new DatagramSource() {
            @Override
            public int next(byte[] buffer, int at) {
                if (ended()) {
                    return 0;
                }
                BigEndian.write(buffer, at, 4, next[0]++);
                return datagramBytes;
            }

            @Override
            public boolean ended() {
                return next[0] == datagrams;
            }
        };
        LinkSettings settings = new LinkSettings(PROFILE, 9, choices, 0, frameBlocks, trainingSpacing, 30);
        LinkSender sender = new LinkSender(settings, DRIVES, source, this::poll);
        LinkReceiver receiver = new LinkReceiver(
                PROFILE,
                (number, data, at, length) -> delivered.add((int) BigEndian.read(data, at, 4)),
                (time, message, length) -> {
                    feedbackBytes += length;
                    if (answered.getAsBoolean()) {
                        wayBack.add(new Message(
                                time + PROFILE.samples(0.01), ByteBuffer.wrap(Arrays.copyOf(message, length))));
                    }
                });
        OutgoingFrame out = new OutgoingFrame(PROFILE);
        ReceivedFrame in = new ReceivedFrame(PROFILE);
        while (true) {
            Step step = sender.next(now, out);
            if (step == Step.SEND) {
                carry(out, in, receiver);
            } else if (step == Step.WAIT) {
                now += 4096;
            } else {
                return step;
            }
        }
    }

    private void carry(OutgoingFrame out, ReceivedFrame in, LinkReceiver receiver) {
        Sent sent = new Sent(
                now,
                out.sampleCount(),
                out.plan.mode,
                out.header.payloadBytes,
                HexFormat.of().formatHex(out.plan.parameters, 0, out.header.parameterBytes),
                IntStream.range(0, PROFILE.subcarriers())
                        .mapToObj(k -> out.plan.mode.isLoaded()
                                ? out.plan.loading.bitsOn(k)
                                : out.plan.mode.modulation().bits())
                        .toList(),
                out.header.trainingSpacing,
                out.plan.earlier.count + 1);
        now += out.sampleCount();
        if (heard.test(sent)) {
            in.header.unpack(out.header.packed());
            in.status = out.isProbe() || decoded.test(sent) ? ReceivedFrame.Status.GOOD : ReceivedFrame.Status.CORRUPT;
            in.header.payloadBytes = sent.bytes();
            in.lack = in.status == ReceivedFrame.Status.GOOD ? Double.NaN : lack;
            in.startSample = sent.start();
            in.endSample = now;
            in.channel.dopplerHz = dopplerHz;
            System.arraycopy(out.plan.parameters, 0, in.parameters, 0, out.header.parameterBytes);
            System.arraycopy(out.payload, 0, in.payload, 0, sent.bytes());
            for (int k = 0; k < PROFILE.subcarriers(); k++) {
                in.channel.gain[k] = (float) Decibels.toPower(snrDb.apply(frames.size(), k));
                in.channel.noise[k] = 1;
            }
            receiver.accept(in, now);
        }
        frames.add(sent);
    }

    private int poll(long time, byte[] message) {
        if (wayBack.isEmpty() || wayBack.peek().arrival() > time) {
            return 0;
        }
        byte[] bytes = wayBack.remove().bytes().array();
        System.arraycopy(bytes, 0, message, 0, bytes.length);
        return bytes.length;
    }
}
