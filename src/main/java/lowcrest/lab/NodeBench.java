package lowcrest.lab;

import java.util.List;
import java.util.function.Consumer;
import lowcrest.amplifier.DriveTarget;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Seeds;
import lowcrest.frame.FrameLayout;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSink;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSettings;
import lowcrest.link.ModeChoices;
import lowcrest.modem.DriveSettings;
import lowcrest.modem.Framer;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.WaveformChoice;
import lowcrest.pipeline.Breaker;
import lowcrest.pipeline.ReceiveNode;
import lowcrest.pipeline.Threading;
import lowcrest.pipeline.TransmitNode;
import lowcrest.radio.Radio;
import lowcrest.radio.SimulatedRadio;
import lowcrest.waveform.Profile;

/**
 * Each node as it really runs, rings, threads and link layer included, at 16-QAM and half rate. The transmitter reduces crest,
 * predistorts a Rapp amplifier and holds 40 dB of ACLR; the receiver hears that through cheap radios at 25 dB SNR. A run sets
 * a node up and streams through it, and the setting up is timed too.
 */
public final class NodeBench {
    private static final DriveSettings DRIVE = DriveSettings.of(new RappAmplifier(0.5, 2), DriveTarget.aclr(40));
    private static final int CAPTURE_DATAGRAMS = 40;
    private static final int DATAGRAM_BYTES = 1024;

    private final LinkSettings settings;
    private final Threading threading;
    private final int captures;
    private final long seed;
    private long samples;
    private long payloadBytes;

    /** @param roundS about how long a run should be, against which its setting up is small */
    public NodeBench(Profile profile, WaveformChoice waveform, Threading threading, long seed, double roundS) {
        this.threading = threading;
        this.seed = seed;
        captures = (int) Math.max(1, 100 * roundS);
        ModeChoices choices = ModeChoices.of(waveform, List.of(Modulation.QAM16), List.of(Code.CONV_1_2));
        settings = new LinkSettings(
                profile, 0, choices, 0, Framer.DEFAULT_TRAINING_SPACING, LinkSettings.DEFAULT_TIMEOUT_S);
    }

    public Throughput transmit() {
        Runnable work = () -> samples =
                send(captures * CAPTURE_DATAGRAMS, new MemoryRadio(0, 0)).samples();
        return Throughput.of(CpuRate.of(work, 0), samples, (long) captures * CAPTURE_DATAGRAMS * DATAGRAM_BYTES);
    }

    /** Only frames that pass their CRC count toward the bits. */
    public Throughput receive() {
        Profile profile = settings.profile();
        MemoryRadio radio = new MemoryRadio(
                (int) send(CAPTURE_DATAGRAMS, new MemoryRadio(0, 0)).samples(), captures);
        Air air = new Air(
                AirSettings.cheap(ChannelModel.AWGN, 0, 25), profile.sampleRateHz(), profile.oversample(), seed);
        Radio simulated = new SimulatedRadio(DRIVE.amplifier(), air, FrameLayout.maxSamples(profile));
        simulated.startReceiving(radio.recorder());
        send(CAPTURE_DATAGRAMS, simulated);
        Runnable work = () -> {
            payloadBytes = 0;
            LinkReceiver link = new LinkReceiver(profile, (number, data, at, length) -> {}, FeedbackSink.NONE);
            Consumer<ReceivedFrame> count =
                    frame -> payloadBytes += frame.status == ReceivedFrame.Status.GOOD ? frame.header.payloadBytes : 0;
            try (ReceiveNode node =
                    new ReceiveNode(profile, link, radio, (block, length) -> {}, count, threading, new Breaker())) {
                node.start();
                node.awaitEnd();
                samples = node.counters().samples();
            }
        };
        return Throughput.of(CpuRate.of(work, 0), samples, payloadBytes);
    }

    private TransmitNode.Result send(int datagrams, Radio radio) {
        byte[] data = new byte[DATAGRAM_BYTES];
        Seeds.random(seed, "datagram").nextBytes(data);
        DatagramSource source = new DatagramSource() {
            private int left = datagrams;

            @Override
            public int next(byte[] buffer, int at) {
                if (left == 0) {
                    return 0;
                }
                left--;
                System.arraycopy(data, 0, buffer, at, data.length);
                return data.length;
            }

            @Override
            public boolean ended() {
                return left == 0;
            }
        };
        return new TransmitNode(settings, DRIVE, frame -> {}).run(source, null, radio, threading, new Breaker());
    }
}
