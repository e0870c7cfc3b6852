package lowcrest.lab.goodput;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import lowcrest.amplifier.Emission;
import lowcrest.amplifier.TrueEmission;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Seeds;
import lowcrest.dsp.meter.Signals;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSource;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSender;
import lowcrest.link.LinkSettings;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.link.mac.ContinuousSender;
import lowcrest.link.wire.Records;
import lowcrest.modem.FramePlan;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceiveChain;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.TransmitChain;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.DriveCalibration;
import lowcrest.station.Chain;
import lowcrest.station.Loopback;
import lowcrest.station.Station;
import lowcrest.station.Threading;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.FeedbackQueue;
import lowcrest.transport.file.FileSender;
import lowcrest.waveform.Profile;

/** Runs the stages of both nodes in turn, on the caller's thread. It keeps its calibration from run to run. */
final class TrialRunner {
    /** A frame's payload blocks and training spacing; 0 leaves either to the link. */
    record Framing(int blocks, int spacing) {
        static final Framing FREE = new Framing(0, 0);
    }

    /** The share of a payload that is the file. */
    static final double FILE_SHARE = (double) FileSender.PIECE_BYTES / FileSender.USUAL_FRAME_BYTES;

    private final Setting setting;
    private final Profile profile;
    private final DriveCalibration calibration;
    private final TransmitChain chain;

    private final OutgoingFrame frame;
    private final boolean metered;

    /** @param metered whether to measure ACLR */
    TrialRunner(Setting setting, WaveformChoice first, boolean metered) {
        this.setting = setting;
        profile = setting.profile();
        calibration = new DriveCalibration(profile, setting.drive(), List.of(first), Modulation.QPSK);
        if (setting.air().reference() == AirSettings.Reference.FRAME) {
            calibration.ignoreBackoff();
        }
        chain = new TransmitChain(profile, AmplifierDriver.Metering.OFF);

        frame = new OutgoingFrame(profile);
        this.metered = metered;
    }

    /** The most goodput that frames of this rate could give. */
    static double ceilingBps(Profile profile, Mode mode, WaveformChoice waveform, Framing framing) {
        Framer framer = new Framer(profile);
        FramePlan plan = new FramePlan(profile).choose(waveform, mode.modulation(), mode.code(), profile.flatSnr());
        plan.trainingSpacing = framing.spacing;
        // Whole datagrams can stretch a frame by up to half, which spreads its preamble further.
        int bytes = framer.capacityBytes(plan, 3 * framing.blocks / 2);
        return 8 * FILE_SHARE * bytes * profile.sampleRateHz() / framer.sizedSamples();
    }

    Trial run(ModeChoices choices, Framing framing, double seconds, long seed) {
        return run(choices, framing, seconds, seed, timeS -> 0);
    }

    /** @param gainDb what the path adds to each frame, by the time of its start */
    Trial run(ModeChoices choices, Framing framing, double seconds, long seed, DoubleUnaryOperator gainDb) {
        Far far = new Far(seed);
        if (!choices.refining()) {
            far.receiver.skipRefining();
        }
        ModeChoices usable = choices.within(profile, setting.drive());
        chain.use(usable.drivePlan(calibration));
        LinkSender sender = new LinkSender(
                new LinkSettings(profile, 1, usable, 0, framing.blocks, framing.spacing, 2 * seconds + 1),
                chain::drives,
                endless(seed),
                far);
        Emission emission = new Emission();
        List<Trial.Frame> sent = new ArrayList<>();

        Consumer<OutgoingFrame> driver = shaped -> {
            chain.shape(shaped);
            far.path.setPathGainDb(
                    gainDb.applyAsDouble(shaped.startSample / profile.sampleRateHz()) + makeUpDb(shaped));
        };
        Consumer<OutgoingFrame> count = gone -> {
            emission.add(gone.emission);
            if (!gone.isProbe()) {
                sent.add(new Trial.Frame(
                        gone.startSample / profile.sampleRateHz(),
                        (gone.startSample + gone.sampleCount()) / profile.sampleRateHz(),
                        gone.plan.mode,
                        gone.header.payloadBytes,
                        gone.header.follows >= 0,
                        false));
            }
        };
        ContinuousSender mac = new ContinuousSender(profile, sender, profile.samples(seconds));
        new Station(profile, far.path, Threading.INLINE, new Breaker())
                .run(mac, new Chain(() -> frame, chain::modulate, driver, count));
        return new Trial(
                8.0 * far.datagrams * FileSender.PIECE_BYTES * profile.sampleRateHz() / (double) mac.endedAt(),
                far.path.emission().map(TrueEmission::aclrDb).orElse(Double.NaN),
                far.path.emission().map(TrueEmission::worstFrameAclrDb).orElse(Double.POSITIVE_INFINITY),
                emission.backoffDb(),
                sent.stream().map(far::judged).toList());
    }

    /** Where the SNR speaks of each frame's own power, the path makes up for the back-off. There is then no amplifier. */
    private double makeUpDb(OutgoingFrame frame) {
        return setting.air().reference() == AirSettings.Reference.FRAME
                ? -Signals.powerDbfs(Signals.slice(frame.samples, 0, frame.sampleCount()))
                : 0;
    }

    private static DatagramSource endless(long seed) {
        SplittableRandom random = Seeds.random(seed, "file");
        byte[] datagram = new byte[FileSender.USUAL_FRAME_BYTES - Records.DATAGRAM_OVERHEAD];
        return new DatagramSource() {
            @Override
            public int next(byte[] buffer, int at) {
                random.nextBytes(datagram);
                System.arraycopy(datagram, 0, buffer, at, datagram.length);
                return datagram.length;
            }

            @Override
            public boolean ended() {
                return false;
            }
        };
    }

    /** The air, the receiving node, and the way back. */
    private final class Far implements FeedbackSource {
        final Loopback path;
        long datagrams;
        private final FeedbackQueue wayBack;
        private final NavigableSet<Long> goodMiddles = new TreeSet<>();
        private final ReceiveChain receiver;

        Far(long seed) {

            wayBack = FeedbackQueue.delayed(profile, profile.samples(setting.feedbackDelayS()));

            LinkReceiver link = new LinkReceiver(profile, (number, data, at, length) -> datagrams++, wayBack);
            receiver = ReceiveChain.of(profile, heard -> {

                // A node takes samples in runs, and so has a frame half a run after its end.
                link.accept(heard, heard.endSample + Air.MAX_RUN / 2);
                if (heard.status == ReceivedFrame.Status.GOOD) {
                    goodMiddles.add((heard.startSample + heard.endSample) / 2);
                }
            });
            path = new Loopback(profile, setting.truth(), setting.drive().converter(), metered, setting.air(), seed)
                    .into(receiver);
        }

        Trial.Frame judged(Trial.Frame sent) {
            Long middle = goodMiddles.ceiling(path.receiverPosition(profile.samples(sent.startS())));
            boolean arrived = middle != null && middle < path.receiverPosition(profile.samples(sent.endS()));
            return new Trial.Frame(sent.startS(), sent.endS(), sent.mode(), sent.bytes(), sent.increment(), arrived);
        }

        @Override
        public int poll(long nowSamples, byte[] message) {
            return wayBack.poll(path.receiverPosition(nowSamples), message);
        }
    }
}
