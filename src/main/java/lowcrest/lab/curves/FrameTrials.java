package lowcrest.lab.curves;

import java.util.Arrays;
import java.util.SplittableRandom;
import lowcrest.channel.AirSettings;
import lowcrest.channel.Surroundings;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Seeds;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.link.wire.Feedback;
import lowcrest.modem.FramePlan;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceiveChain;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.Scheme;
import lowcrest.modem.Transmitter;
import lowcrest.station.Loopback;
import lowcrest.waveform.CsiFormat;
import lowcrest.waveform.Planner;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Sends frames from a whole transmitter to a whole receiver. Each follows a random gap, on a fresh draw of the fading, so the
 * trials are independent. A frame counts only if its bytes come out as they went in; one that is never found is lost. A
 * waveform that follows the channel first sends a probe on that draw, and plans from the receiver's report of it.
 */
final class FrameTrials {
    /** A row, which shards store, holds the frames sent, their samples and the frames lost; then the frames whose output power is known, and the sum of those powers. */
    static final int ROW_WIDTH = 5;

    /** A row counts power in whole numbers, of which this is the amplifier's saturation. */
    private static final double SATURATION_POWER = 1e8;

    /** Long enough for the receiver to have finished with the frame before. */
    private static final int LEAST_GAP_BLOCKS = 2;

    private static final int LEAST_GAP_CHIPS = 512;
    private static final int GAP_SPREAD_CHIPS = 800;

    /** A receiver that has just been switched on has yet to find the tones on the air. */
    private static final int LISTENING_CHIPS = 8192;

    private final Profile profile;

    private final Planner planner;
    private final SplittableRandom random;
    private final Transmitter transmitter;
    private final Loopback channel;
    private final Feedback report;
    private final @Nullable CsiFormat format;
    private final byte[] message;
    private final byte[] payload;
    private boolean arrived;

    FrameTrials(FrameErrorSweep sweep, Scheme scheme, double snrDb, long seed) {
        profile = sweep.profile();

        planner = scheme.waveform().planner();
        random = Seeds.random(seed, "frames");
        transmitter = new Transmitter(
                profile, sweep.drive(), scheme.waveform(), scheme.modulation(), sweep.code(), sweep.trainingSpacing());
        AirSettings air = sweep.air().withSnrDb(snrDb);
        channel = new Loopback(profile, sweep.truth(), sweep.drive().converter(), /* metered= */ false, air, seed)
                .into(ReceiveChain.withoutHarq(profile, this::received));
        report = new Feedback(profile.subcarriers());
        FramePlan plan =
                new FramePlan(profile).choose(scheme.waveform(), scheme.modulation(), sweep.code(), profile.flatSnr());
        format = report.formatAskedBy(scheme.waveform().kind().id(), plan.parameters, plan.parameterBytes);
        message = new byte[Feedback.maxBytes(profile.subcarriers())];
        payload = new byte[sweep.frameBytes()];

        if (!sweep.air().surroundings().equals(Surroundings.PLAIN)) {
            channel.idle(LISTENING_CHIPS * profile.oversample());
        }
    }

    /** Sends so many frames, or fewer if the sweeper is stopped, and returns their row. */
    long[] run(int frames, Sweeper sweeper) {
        int sent = 0;
        int lost = 0;
        long samples = 0;
        long power = 0;
        pause();
        for (; sent < frames && !sweeper.isStopped(); sent++) {
            sweeper.count(1);
            channel.redrawFading();
            if (planner.followsChannel()) {
                send(0);
            }
            random.nextBytes(payload);
            arrived = false;
            OutgoingFrame frame = send(payload.length);
            samples += frame.sampleCount();
            power += Math.round(SATURATION_POWER * Decibels.toPower(-frame.emission.backoffDb()));
            lost += arrived ? 0 : 1;
        }
        return new long[] {sent, samples, lost, sent, power};
    }

    /** The output back-off of a sum of rows, by the sender's model; NaN if its shards did not store it. */
    static double backoffDb(long[] row) {
        return Decibels.ofPower(SATURATION_POWER * (double) row[3] / (double) row[4]);
    }

    private OutgoingFrame send(int length) {
        OutgoingFrame frame = transmitter.transmit(payload, length);
        channel.send(frame);
        pause();
        return frame;
    }

    private void pause() {
        int chips = LEAST_GAP_CHIPS + LEAST_GAP_BLOCKS * profile.subcarriers();
        channel.idle(chips * profile.oversample() + random.nextInt(GAP_SPREAD_CHIPS * profile.oversample()));
    }

    /** A probe has no parameters to ask for a format of feedback with, so the receiver is taken to remember, as it does on a link. */
    private void received(ReceivedFrame frame) {
        if (frame.status != ReceivedFrame.Status.GOOD) {
            return;
        }

        if (frame.header.payloadBytes > 0) {
            arrived |= Arrays.equals(frame.payload, 0, frame.header.payloadBytes, payload, 0, payload.length);
        } else if (report.decode(message, report.encode(frame.channel, format, message))) {
            transmitter.follow(report.channel, report.advice);
        }
    }
}
