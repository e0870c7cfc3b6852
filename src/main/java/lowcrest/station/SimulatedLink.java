package lowcrest.station;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.amplifier.TrueEmission;
import lowcrest.channel.AirSettings;
import lowcrest.dsp.SampleSink;
import lowcrest.fault.BadInput;
import lowcrest.link.DatagramSink;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSink;
import lowcrest.link.FeedbackSource;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSettings;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.watch.SendTap;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.FileSender;
import lowcrest.waveform.Profile;

/** Both nodes in one process, with simulated air between them. One seed gives one result. */
public final class SimulatedLink {
    /**
     * The way back.
     *
     * @param loss the chance that a message is lost
     */
    public record WayBack(boolean exists, double delayS, double loss) {
        public static final WayBack USUAL = new WayBack(true, 0.010, 0);
        private static final double MAX_DELAY_S = 2;

        public WayBack {
            if (!(delayS >= 0 && delayS <= MAX_DELAY_S)) {
                throw new BadInput("the feedback delay must be from 0 to 2 s, got " + delayS
                        + " s; milliseconds are written 10ms");
            }
            if (!(loss >= 0 && loss <= 1)) {
                throw new BadInput(
                        "the feedback loss must be from 0 to 1, got " + loss + "; a percentage is written 30%");
            }
        }
    }

    /**
     * A run.
     *
     * @param deliveredAtS the air time to the end of the frame that completed the file; NaN if none did
     * @param truth what the true amplifier emitted, if it is not the sender's model
     */
    public record Result(
            TransmitNode.Result sent, ReceiveCounters heard, double deliveredAtS, Optional<TrueEmission> truth) {}

    /** Bounds the reports held on their way back. */
    private static final long MAX_DELAY_SAMPLES = 50_000_000;

    private final Profile profile;
    private final WayBack wayBack;
    private final long seed;
    final Loopback radio;
    private final TransmitNode transmitter;
    private long deliveredAt = -1;

    /** @param observer borrows each frame as it is sent */
    public SimulatedLink(
            LinkSettings link,
            DriveSettings drive,
            TrueAmplifier truth,
            AirSettings airSettings,
            WayBack wayBack,
            long seed,
            Consumer<OutgoingFrame> observer) {
        if (link.profile().samples(wayBack.delayS()) > MAX_DELAY_SAMPLES) {
            throw new BadInput("the feedback delay is over " + MAX_DELAY_SAMPLES + " samples at this rate; shorten it");
        }
        this.wayBack = wayBack;
        this.seed = seed;
        profile = link.profile();
        boolean metered = !truth.isKnownBy(drive.amplifier());
        radio = new Loopback(profile, truth, drive.converter(), metered, airSettings, seed);
        transmitter = new TransmitNode(link, drive, observer);
        if (airSettings.reference() == AirSettings.Reference.FRAME) {
            transmitter.ignoreBackoff();
        }
    }

    public TransmitNode transmitter() {
        return transmitter;
    }

    /** Runs the transfer, once. {@code tap} borrows every sample that the receiver hears. */
    public Result run(FileSender source, FileReceiver sink, SampleSink tap, Threading threading) {
        BooleanSupplier delivered = () -> sink.status() == FileReceiver.Status.DELIVERED;
        return run(source, sink, delivered, tap, UnaryOperator.identity(), threading);
    }

    /** The same for any datagrams, with the sender's feedback passed through {@code watch}. */
    public Result run(
            DatagramSource source,
            DatagramSink sink,
            BooleanSupplier delivered,
            SampleSink tap,
            UnaryOperator<FeedbackSource> watch,
            Threading threading) {
        SendTap shown = threading.watch().sender();
        if (shown != null) {
            shown.showTruth(radio.emission().orElse(null));
        }
        Breaker breaker = new Breaker();
        SimulatedFeedback feedback = new SimulatedFeedback(profile, wayBack, seed, radio::receiverPosition, breaker);
        LinkReceiver link = new LinkReceiver(
                profile,
                sink,
                wayBack.exists() ? feedback : FeedbackSink.NONE,
                OptionalInt.empty(),
                transmitter.settings.key(),
                /* seed= */ 0);
        Consumer<ReceivedFrame> noteDelivery = frame -> {
            if (deliveredAt < 0 && delivered.getAsBoolean()) {
                deliveredAt = frame.endSample;
            }
        };
        Station listener = new Station(profile, radio, threading, breaker);
        try (ReceiveNode receiver = new ReceiveNode(listener, link, tap, noteDelivery, null)) {
            if (!transmitter.settings.choices().refining()) {
                receiver.skipRefining();
            }
            receiver.start();
            TransmitNode.Result sent =
                    transmitter.run(source, wayBack.exists() ? watch.apply(feedback) : null, radio, threading, breaker);
            receiver.awaitEnd();
            return new Result(
                    sent,
                    receiver.counters(),
                    deliveredAt < 0 ? Double.NaN : deliveredAt / profile.sampleRateHz(),
                    radio.emission());
        }
    }
}
