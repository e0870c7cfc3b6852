package lowcrest.lab;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Seeds;
import lowcrest.frame.FrameHeader;
import lowcrest.link.Feedback;
import lowcrest.modem.DriveSettings;
import lowcrest.modem.Framer;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.Receiver;
import lowcrest.modem.Transmitter;
import lowcrest.modem.WaveformChoice;
import lowcrest.waveform.Profile;

/**
 * The whole receiver's frame loss against SNR. Each frame follows a random gap, on a fresh draw of the fading, so the trials
 * are independent. A frame counts only if its bytes come out as they went in; one that is never found is lost. A waveform
 * that follows the channel first sends a probe on that draw, and plans from the receiver's report of it.
 *
 * @param air its SNR is replaced at each point
 */
public record FrameErrorSweep(
        Profile profile,
        DriveSettings drive,
        WaveformChoice waveform,
        Modulation modulation,
        Code code,
        int trainingSpacing,
        int frameBytes,
        AirSettings air,
        long seed) {
    /** One SNR's result. */
    public record Point(double snrDb, Proportion lost) {}

    /** Long enough for the receiver to have finished with the frame before. */
    private static final int LEAST_GAP_BLOCKS = 2;

    private static final int LEAST_GAP_CHIPS = 512;
    private static final int GAP_SPREAD_CHIPS = 800;

    public FrameErrorSweep {
        Framer.checkTrainingSpacing(trainingSpacing);
        if (frameBytes < 1 || frameBytes > FrameHeader.MAX_PAYLOAD_BYTES) {
            throw new IllegalArgumentException(
                    "a frame holds from 1 to " + FrameHeader.MAX_PAYLOAD_BYTES + " bytes, got " + frameBytes);
        }
    }

    /** Runs the points on all cores. Each has its own seed, so neither the cores nor the other points change it. */
    public List<Point> run(double[] snrsDb, int frames, Runnable onFrame) {
        // Settings that cannot work are refused here, where the message is not wrapped by another thread.
        new Transmitter(profile, drive, waveform, modulation, code, trainingSpacing)
                .transmit(new byte[frameBytes], frameBytes);
        return Arrays.stream(snrsDb)
                .parallel()
                .mapToObj(snrDb -> new Trials(snrDb).run(frames, onFrame))
                .toList();
    }

    /** Where the curve last falls through a loss rate, interpolated on a logarithmic axis; empty if no two points near it. */
    public static OptionalDouble crossingDb(List<Point> points, double rate) {
        List<Point> sorted =
                points.stream().sorted(Comparator.comparingDouble(Point::snrDb)).toList();
        for (int n = sorted.size() - 1; n > 0; n--) {
            Point before = sorted.get(n - 1);
            Point after = sorted.get(n);
            if (before.lost.rate() > rate && after.lost.rate() <= rate) {
                // From all lost to none says nothing about where, unless the points are close.
                boolean cliff = before.lost.failures() == before.lost.trials() || after.lost.failures() == 0;
                if (after.snrDb - before.snrDb > (cliff ? 1 : 3)) {
                    break;
                }
                // No loss at all is taken at the top of its interval, which errs toward a higher SNR.
                double low = Math.min(rate, after.lost.failures() == 0 ? after.lost.high() : after.lost.rate());
                double share = Math.log(before.lost.rate() / rate) / Math.log(before.lost.rate() / low);
                return OptionalDouble.of(before.snrDb + share * (after.snrDb - before.snrDb));
            }
        }
        return OptionalDouble.empty();
    }

    private final class Trials {
        private final double snrDb;
        private final SplittableRandom random;
        private final Transmitter transmitter =
                new Transmitter(profile, drive, waveform, modulation, code, trainingSpacing);
        private final Receiver receiver = new Receiver(profile, this::received);
        private final Air.Listener toReceiver = (samples, count) -> receiver.accept(samples, 0, count);
        private final Air channel;
        private final Feedback report = new Feedback(profile.subcarriers());
        private final byte[] message = new byte[Feedback.maxBytes(profile.subcarriers())];
        private final byte[] payload = new byte[frameBytes];
        private boolean arrived;

        Trials(double snrDb) {
            this.snrDb = snrDb;
            long pointSeed = Seeds.derive(seed, "point " + snrDb);
            random = Seeds.random(pointSeed, "frames");
            channel = new Air(air.withSnrDb(snrDb), profile.sampleRateHz(), profile.oversample(), pointSeed);
        }

        Point run(int frames, Runnable onFrame) {
            int lost = 0;
            pause();
            for (int n = 0; n < frames; n++) {
                channel.redrawFading();
                if (waveform.planner().followsChannel()) {
                    send(0);
                }
                random.nextBytes(payload);
                arrived = false;
                send(payload.length);
                lost += arrived ? 0 : 1;
                onFrame.run();
            }
            return new Point(snrDb, new Proportion(lost, frames));
        }

        private void send(int length) {
            OutgoingFrame frame = transmitter.transmit(payload, length);
            drive.amplifier().amplify(frame.samples, frame.sampleCount());
            channel.carry(frame.samples, frame.sampleCount(), drive.amplifier().saturationAmplitude(), toReceiver);
            pause();
        }

        private void pause() {
            int chips = LEAST_GAP_CHIPS + LEAST_GAP_BLOCKS * profile.subcarriers();
            channel.idle(
                    (long) chips * profile.oversample() + random.nextInt(GAP_SPREAD_CHIPS * profile.oversample()),
                    toReceiver);
        }

        private void received(ReceivedFrame frame) {
            if (frame.status != ReceivedFrame.Status.GOOD) {
                return;
            }
            if (frame.header.payloadBytes > 0) {
                arrived |= Arrays.equals(frame.payload, 0, frame.header.payloadBytes, payload, 0, payload.length);
            } else if (report.decode(message, report.encode(frame.channel, message))) {
                transmitter.follow(report.channel);
            }
        }
    }
}
