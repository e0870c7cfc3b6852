package lowcrest.station.learn;

import java.io.IOException;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.amplifier.TrueEmission;
import lowcrest.config.Scenario;
import lowcrest.config.Values;
import lowcrest.link.DatagramSink;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSource;
import lowcrest.modem.OutgoingFrame;
import lowcrest.recording.Recording;
import lowcrest.station.SimulatedLink;
import lowcrest.station.Threading;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.Waiting;

/** A simulated link that sends for a set air time, with what its true amplifier emitted and what its last second delivered. */
public record LearningRun(TrueEmission truth, TransmitNode.Result sent, double lastSecondMbps) {
    private static final int DATAGRAM_BYTES = 1024;

    /** Runs with options as they are typed, as in {@code pa=learn true-pa=rapp snr=25}. */
    public static LearningRun of(double seconds, String options) throws IOException {
        return of(seconds, options, timeS -> true, frame -> {});
    }

    /** Feedback is lost at the times that {@code heard} denies, and the observer borrows each frame that is sent. */
    public static LearningRun of(
            double seconds, String options, DoublePredicate heard, Consumer<OutgoingFrame> observer)
            throws IOException {
        Map<String, String> typed = Stream.of(options.split(" +"))
                .map(option -> option.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        Scenario scenario = Scenario.of(Values.of(Scenario.SETTINGS, typed), Recording::open, warning -> {});
        double rateHz = scenario.link().profile().sampleRateHz();
        double[] nowS = {0};
        AtomicLong lastBytes = new AtomicLong();
        AtomicLong heardSamples = new AtomicLong();
        SplittableRandom random = new SplittableRandom(scenario.seed());
        DatagramSource source = new DatagramSource() {
            @Override
            public int next(byte[] buffer, int at) {
                byte[] data = new byte[DATAGRAM_BYTES];
                random.nextBytes(data);
                System.arraycopy(data, 0, buffer, at, data.length);
                return ended() ? 0 : data.length;
            }

            @Override
            public boolean ended() {
                return nowS[0] >= seconds;
            }
        };
        DatagramSink sink = (number, data, at, length) ->
                lastBytes.addAndGet(Math.abs(heardSamples.get() / rateHz - (seconds - 0.5)) < 0.5 ? length : 0);
        UnaryOperator<FeedbackSource> wayBack = feedback -> (now, message) -> {
            nowS[0] = now / rateHz;
            int length = feedback.poll(now, message);
            while (length > 0 && !heard.test(nowS[0])) {
                length = feedback.poll(now, message);
            }
            return length;
        };
        SimulatedLink.Result result = scenario.newLink(1, observer)
                .run(
                        source,
                        sink,
                        () -> false,
                        (samples, count) -> heardSamples.addAndGet(count),
                        wayBack,
                        Threading.of(Waiting.BLOCKING));
        return new LearningRun(result.truth().orElseThrow(), result.sent(), 8e-6 * lastBytes.get());
    }
}
