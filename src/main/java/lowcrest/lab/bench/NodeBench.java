package lowcrest.lab.bench;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.Emission;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Seeds;
import lowcrest.dsp.meter.Ranked;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSource;
import lowcrest.link.LinkSettings;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.modem.Framer;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.ReceiveNode;
import lowcrest.station.SimulatedLink;
import lowcrest.station.Threading;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.Breaker;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Profile;

/**
 * Each node as it really runs, with its rings, threads, link layer and 8-bit samples. The transmitter reduces crest, predistorts and
 * holds 40 dB of ACLR; the receiver hears that through cheap radios at 25 dB SNR. Frames are 16-QAM, with no feedback. A waveform that
 * loads is instead free to choose, on ETU at 5 Hz and 15 dB, from the feedback of an untimed run. Setting a node up is not timed.
 */
public final class NodeBench {
    private static final double ACLR_DB = 40;
    private static final AirSettings STILL = AirSettings.cheap(ChannelModel.AWGN, 0, 25);
    private static final AirSettings FADING = AirSettings.cheap(ChannelModel.ETU, 5, 15);
    private static final int DATAGRAM_BYTES = 1024;
    private static final int DATAGRAMS_PER_SECOND = 1600;
    private static final int SCALE = 10;
    private static final int REHEARSALS = 2;

    /** Enough for the first frames, which all go through an amplifier's whole model, and for the frames in the ring. */
    private static final int AUDITED_DATAGRAMS = 64;

    private static final int RING_DATAGRAMS = 32;

    final LinkSettings settings;
    final DriveSettings drive;
    private final Threading threading;
    private final long seed;
    private final double roundS;
    private final boolean loaded;
    private final int captureDatagrams;
    private final int captures;
    private final EightBitLoop capture = new EightBitLoop();
    private final AllocationMeter allocation = new AllocationMeter();
    private final Emission emission = new Emission();
    private long samples;
    private long payloadBytes;
    private double loadedShare;
    private double transmitAllocation = Double.NaN;

    /**
     * A bench for one waveform.
     *
     * @param drive from {@link #driving}
     * @param roundS about how long a run should be
     */
    public NodeBench(
            Profile profile,
            WaveformChoice waveform,
            Code code,
            DriveSettings drive,
            Threading threading,
            long seed,
            double roundS) {
        this.drive = drive;
        this.threading = threading;
        this.seed = seed;
        this.roundS = roundS;
        loaded = waveform.planner().loading() != Loads.NEVER;
        captureDatagrams = loaded ? 200 : 40; // the frames before the first feedback must be few among them
        captures = (int) Math.max(1, roundS * DATAGRAMS_PER_SECOND / captureDatagrams);
        ModeChoices choices = loaded
                ? ModeChoices.of(waveform, ModeChoices.ANY_MODULATION, ModeChoices.ANY_CODE)
                : ModeChoices.of(waveform, List.of(Modulation.QAM16), List.of(code));
        settings = new LinkSettings(
                profile, 0, choices, 0, Framer.DEFAULT_TRAINING_SPACING, LinkSettings.DEFAULT_TIMEOUT_S);
    }

    /** Learns the predistorter, which takes seconds for an amplifier with memory. */
    public static DriveSettings driving(Amplifier amplifier) {
        return DriveSettings.of(amplifier, DriveTarget.aclr(ACLR_DB))
                .withToleranceDb(DriveSettings.USUAL_TOLERANCE_DB)
                .forRadio(Converter.ofBits(MemoryRadio.BITS));
    }

    public boolean isLoaded() {
        return loaded;
    }

    /** The share of the last timed transmitter's frames that were loaded. */
    public double loadedShare() {
        return loadedShare;
    }

    /** Returns what all the timed transmitters emitted, summed. */
    public Emission emission() {
        return emission;
    }

    /** Bytes for each 1000 samples, in the last timed transmitter. */
    public double transmitAllocation() {
        return transmitAllocation;
    }

    public Throughput transmit() {
        return speed(sending(captures * captureDatagrams));
    }

    /** Only frames that pass their CRC count toward the bits. */
    public Throughput receive() {
        return speed(receiving(captures));
    }

    private Throughput speed(ToLongFunction<CpuRate> run) {
        double samplesPerS = CpuRate.best(roundS, run);
        return Throughput.of(samplesPerS / (double) samples, samples, payloadBytes);
    }

    /** The median of three {@link #tenfoldTurn}s, as a machine's speed drifts. The nodes must be warm. */
    public double tenfoldRatio() {
        return new Ranked(DoubleStream.generate(this::tenfoldTurn).limit(3)).median();
    }

    /** The processor time of both nodes for ten times a round's input, over their mean for a round's. */
    private double tenfoldTurn() {
        ToLongFunction<CpuRate> sending = sending(captures * captureDatagrams);
        ToLongFunction<CpuRate> receiving = receiving(captures);
        DoubleSupplier halfOfTheShort = () -> IntStream.range(0, SCALE / 2)
                .mapToDouble(n -> CpuRate.seconds(sending) + CpuRate.seconds(receiving))
                .sum();
        double beforeS = halfOfTheShort.getAsDouble();
        double longS = CpuRate.seconds(sending(SCALE * captures * captureDatagrams))
                + CpuRate.seconds(receiving(SCALE * captures));
        return SCALE * longS / (beforeS + halfOfTheShort.getAsDouble());
    }

    /** The receiver on the wall clock, after a rehearsal for the paths that only a real-time radio takes. It must be warm. */
    public RealTimeBench.Result realTime() {
        for (int n = 0; n < REHEARSALS; n++) {
            new RealTimeBench(settings.profile(), threading, 2 * roundS).run(capture(), seed);
            CpuRate.awaitRest();
        }
        return new RealTimeBench(settings.profile(), threading, SCALE * roundS).run(capture(), seed);
    }

    /** The clock runs for so many datagrams in the middle of a run, so that the ring is as full at its stop as at its start. */
    private ToLongFunction<CpuRate> sending(int datagrams) {
        int leadIn = drive.amplifier().sketch().isPresent() ? AUDITED_DATAGRAMS : 0;
        int total = leadIn + datagrams + RING_DATAGRAMS;
        FeedbackTape tape = new FeedbackTape();
        if (loaded) {
            simulate(total, (heard, count) -> {}, tape::record);
        }
        return clock -> {
            Timekeeper keeper = new Timekeeper(clock, leadIn, datagrams);
            TransmitNode node = new TransmitNode(settings, drive, keeper);
            FeedbackSource feedback = loaded ? tape.play() : null;
            TransmitNode.Result sent =
                    node.run(source(total, () -> false), feedback, MemoryRadio.discarding(), threading, new Breaker());
            samples = sent.samples();
            payloadBytes = (long) total * DATAGRAM_BYTES;
            loadedShare = (double) keeper.loadedFrames / (double) sent.frames();
            transmitAllocation = allocation.perThousand((double) keeper.timedSamples);
            emission.add(sent.emission());
            return keeper.timedSamples;
        };
    }

    private final class Timekeeper implements Consumer<OutgoingFrame> {
        private final CpuRate clock;
        private long untimedBytes;
        private long timedBytes;
        long timedSamples;
        long loadedFrames;

        Timekeeper(CpuRate clock, int untimedDatagrams, int timedDatagrams) {
            this.clock = clock;
            untimedBytes = (long) untimedDatagrams * DATAGRAM_BYTES + 1;
            timedBytes = (long) timedDatagrams * DATAGRAM_BYTES;
        }

        @Override
        public void accept(OutgoingFrame frame) {
            loadedFrames += frame.plan.mode.isLoaded() ? 1 : 0;
            if (untimedBytes > 0) {
                untimedBytes -= frame.header.payloadBytes;
                if (untimedBytes <= 0) {
                    clock.start();
                    allocation.start();
                }
            } else if (timedBytes > 0) {
                timedBytes -= frame.header.payloadBytes;
                timedSamples += frame.sampleCount();
                if (timedBytes <= 0) {
                    allocation.stop();
                    clock.stop();
                }
            }
        }
    }

    private ToLongFunction<CpuRate> receiving(int times) {
        MemoryRadio radio = MemoryRadio.replaying(capture(), (long) times * capture.length(), () -> false);
        return clock -> {
            payloadBytes = 0;

            Consumer<ReceivedFrame> count =
                    frame -> payloadBytes += frame.status == ReceivedFrame.Status.GOOD ? frame.header.payloadBytes : 0;
            try (ReceiveNode node = radio.receiver(settings.profile(), count, threading)) {
                clock.start();
                node.start();
                node.awaitEnd();
                samples = node.counters().samples();
            }
            return samples;
        };
    }

    EightBitLoop capture() {
        if (capture.length() == 0) {
            simulate(captureDatagrams, capture::add, UnaryOperator.identity());
        }
        return capture;
    }

    private void simulate(int datagrams, SampleSink tap, UnaryOperator<FeedbackSource> watch) {
        SimulatedLink.WayBack wayBack = loaded ? SimulatedLink.WayBack.USUAL : new SimulatedLink.WayBack(false, 0, 0);
        TrueAmplifier truth = TrueAmplifier.steady(drive.amplifier());
        new SimulatedLink(settings, drive, truth, loaded ? FADING : STILL, wayBack, seed, frame -> {})
                .run(
                        source(datagrams, () -> false),
                        (number, data, at, length) -> {},
                        () -> false,
                        tap,
                        watch,
                        threading);
    }

    /** Supplies so many datagrams, or fewer if it is told that time is over. */
    DatagramSource source(int datagrams, BooleanSupplier over) {
        byte[] data = new byte[DATAGRAM_BYTES];
        Seeds.random(seed, "datagram").nextBytes(data);
        return new DatagramSource() {
            private int left = datagrams;

            @Override
            public int next(byte[] buffer, int at) {
                if (ended()) {
                    return 0;
                }
                left--;
                System.arraycopy(data, 0, buffer, at, data.length);
                return data.length;
            }

            @Override
            public boolean ended() {
                return left == 0 || over.getAsBoolean();
            }
        };
    }
}
