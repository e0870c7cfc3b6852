package lowcrest.lab;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import lowcrest.amplifier.DriveTarget;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Seeds;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSink;
import lowcrest.link.FeedbackSource;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSettings;
import lowcrest.link.ModeChoices;
import lowcrest.modem.DriveSettings;
import lowcrest.modem.Framer;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.WaveformChoice;
import lowcrest.pipeline.Breaker;
import lowcrest.pipeline.ReceiveNode;
import lowcrest.pipeline.SimulatedLink;
import lowcrest.pipeline.Threading;
import lowcrest.pipeline.TransmitNode;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Profile;

/**
 * Each node as it really runs, rings, threads and link layer included. The transmitter reduces crest, predistorts a Rapp
 * amplifier and holds 40 dB of ACLR; the receiver hears that through cheap radios at 25 dB SNR. Frames are 16-QAM at half rate,
 * with no feedback. A waveform that loads is instead free to choose, on ETU at 5 Hz and 15 dB, from the feedback of an untimed run. A
 * run sets a node up and streams through it, and the setting up is timed too.
 */
public final class NodeBench {
    private static final DriveSettings DRIVE = DriveSettings.of(new RappAmplifier(0.5, 2), DriveTarget.aclr(40));
    private static final AirSettings STILL = AirSettings.cheap(ChannelModel.AWGN, 0, 25);
    private static final AirSettings FADING = AirSettings.cheap(ChannelModel.ETU, 5, 15);
    private static final int DATAGRAM_BYTES = 1024;
    private static final int DATAGRAMS_PER_SECOND = 4000;

    private final LinkSettings settings;
    private final Threading threading;
    private final long seed;
    private final boolean loaded;
    private final int captureDatagrams;
    private final int captures;
    private long samples;
    private long payloadBytes;
    private double loadedShare;

    /** @param roundS about how long a run should be, against which its setting up is small */
    public NodeBench(Profile profile, WaveformChoice waveform, Threading threading, long seed, double roundS) {
        this.threading = threading;
        this.seed = seed;
        loaded = waveform.planner().loading() != Loads.NEVER;
        captureDatagrams = loaded ? 200 : 40; // the frames before the first feedback must be few among them
        captures = (int) Math.max(1, roundS * DATAGRAMS_PER_SECOND / captureDatagrams);
        ModeChoices choices = loaded
                ? ModeChoices.of(waveform, ModeChoices.ANY_MODULATION, ModeChoices.ANY_CODE)
                : ModeChoices.of(waveform, List.of(Modulation.QAM16), List.of(Code.CONV_1_2));
        settings = new LinkSettings(
                profile, 0, choices, 0, Framer.DEFAULT_TRAINING_SPACING, LinkSettings.DEFAULT_TIMEOUT_S);
    }

    public boolean isLoaded() {
        return loaded;
    }

    /** The share of the last timed transmitter's frames that were loaded. */
    public double loadedShare() {
        return loadedShare;
    }

    public Throughput transmit() {
        int datagrams = captures * captureDatagrams;
        FeedbackTape tape = new FeedbackTape();
        if (loaded) {
            simulate(datagrams, (heard, count) -> {}, tape::record);
        }
        Runnable work = () -> {
            long[] loadedFrames = {0};
            TransmitNode.Result sent = new TransmitNode(
                            settings, DRIVE, frame -> loadedFrames[0] += frame.mode.isLoaded() ? 1 : 0)
                    .run(source(datagrams), loaded ? tape.play() : null, new MemoryRadio(0), threading, new Breaker());
            samples = sent.samples();
            loadedShare = (double) loadedFrames[0] / sent.frames();
        };
        return Throughput.of(CpuRate.of(work, 0), samples, (long) datagrams * DATAGRAM_BYTES);
    }

    /** Only frames that pass their CRC count toward the bits. */
    public Throughput receive() {
        Profile profile = settings.profile();
        MemoryRadio radio = new MemoryRadio(captures);
        simulate(captureDatagrams, radio::capture, UnaryOperator.identity());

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

    private void simulate(int datagrams, Air.Listener tap, UnaryOperator<FeedbackSource> watch) {
        SimulatedLink.WayBack wayBack = loaded ? SimulatedLink.WayBack.USUAL : new SimulatedLink.WayBack(false, 0, 0);
        new SimulatedLink(settings, DRIVE, loaded ? FADING : STILL, wayBack, seed, frame -> {})
                .run(source(datagrams), (number, data, at, length) -> {}, () -> false, tap, watch, threading);
    }

    private DatagramSource source(int datagrams) {
        byte[] data = new byte[DATAGRAM_BYTES];
        Seeds.random(seed, "datagram").nextBytes(data);
        return new DatagramSource() {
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
    }
}
