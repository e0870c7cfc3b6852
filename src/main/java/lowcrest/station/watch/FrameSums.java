package lowcrest.station.watch;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import lowcrest.coding.Loading;
import lowcrest.dsp.Decibels;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Rationale;
import lowcrest.modem.ReceivedFrame;
import org.jspecify.annotations.Nullable;

/** Sums over the frames that a node has sent or heard. The difference of two is the sums of the time between. A mean of nothing is NaN. */
public final class FrameSums {
    public static final FrameSums NONE = new FrameSums(new double[Writer.SIZE]);

    private static final int FRAMES = 0;
    private static final int BAD = 1;
    private static final int PROBES = 2;
    private static final int BITS = 3;
    private static final int GAIN = 4;
    private static final int NOISE = 5;
    private static final int SAMPLES = 6;
    private static final int ENERGY = 7;
    private static final int METERED_ENERGY = 8;
    private static final int LEAKED_ENERGY = 9;
    private static final int OVER_LIMIT = 10;
    private static final int DELIVERED = 11;
    private static final int DRIVE_ENERGY = 12;
    private static final int PAYLOAD_BYTES = 13;
    private static final int DOPPLER_SQUARES = 14;
    private static final int WATCHED_SAMPLES = 15;
    private static final int HIT_SAMPLES = 16;
    private static final int MEASURED = 17;
    private static final int MENDED = 18;
    private static final int INCREMENTS = 19;
    private static final int MODES = 20;

    private final double[] sums;

    private FrameSums(double[] sums) {
        this.sums = sums;
    }

    public FrameSums since(FrameSums earlier) {
        double[] difference = new double[sums.length];
        Arrays.setAll(difference, n -> sums[n] - earlier.sums[n]);
        return new FrameSums(difference);
    }

    /** Data frames, good or bad. */
    public long frames() {
        return Math.round(sums[FRAMES]);
    }

    public long badFrames() {
        return Math.round(sums[BAD]);
    }

    /** The frames, or the feedback messages, that told of the channel. */
    public long measured() {
        return Math.round(sums[MEASURED]);
    }

    /** Good frames that were so only with an earlier, bad one's help. */
    public long mendedFrames() {
        return Math.round(sums[MENDED]);
    }

    /** Of the frames sent. A repeat counts again, but more parity for a frame does not. */
    public long payloadBytes() {
        return Math.round(sums[PAYLOAD_BYTES]);
    }

    /** The largest Doppler shift, as a root mean square over the frames heard. */
    public double dopplerHz() {
        return Math.sqrt(sums[DOPPLER_SQUARES] / sums[MEASURED]);
    }

    /** The share of the heard payloads' time that bursts of interference hit. */
    public double burstShare() {
        return sums[HIT_SAMPLES] / sums[WATCHED_SAMPLES];
    }

    /** The frames sent that only add parity to an earlier one. */
    public long increments() {
        return Math.round(sums[INCREMENTS]);
    }

    public long probes() {
        return Math.round(sums[PROBES]);
    }

    public long framesOverLimit() {
        return Math.round(sums[OVER_LIMIT]);
    }

    /** As the count stood just after each frame heard. */
    public long deliveredBytes() {
        return Math.round(sums[DELIVERED]);
    }

    /** Of the frames and probes sent; or of the stream, up to the end of the last one heard. */
    public long samples() {
        return Math.round(sums[SAMPLES]);
    }

    /** Payload bits on a symbol once the code has taken its share, as a mean over the data frames. */
    public double bitsPerSymbol() {
        return sums[BITS] / sums[FRAMES];
    }

    /** As the receiver measured it; for a sender, as that was fed back. */
    public double snrDb() {
        return Decibels.ofPower(sums[GAIN] / sums[NOISE]);
    }

    public double backoffDb() {
        return Decibels.ofPower(sums[SAMPLES] / sums[ENERGY]);
    }

    /** The mean power that the converter got. */
    public double driveDbfs() {
        return Decibels.ofPower(sums[DRIVE_ENERGY] / sums[SAMPLES]);
    }

    /** Each frame counts with its worse neighbour. */
    public double aclrDb() {
        return Decibels.ofPower(sums[METERED_ENERGY] / sums[LEAKED_ENERGY]);
    }

    public Optional<Mode> commonestMode() {
        return Mode.ALL.stream().filter(mode -> frames(mode) > 0).max(Comparator.comparingLong(this::frames));
    }

    public long frames(Mode mode) {
        return Math.round(sums[MODES + mode.index()]);
    }

    /** For the one thread that sees a node's frames. */
    static final class Writer {
        private static final int SIZE = MODES + Mode.ALL.size();

        private final Sums sums = new Sums(SIZE);
        private long lastEnd;
        private long lastDelivered;

        /** The samples were scaled by {@code gain} after their emission was measured. */
        void sent(OutgoingFrame frame, float gain) {
            double energy = frame.sampleCount() * gain * gain * Decibels.toPower(-frame.emission.backoffDb());
            double leaked = energy * Decibels.toPower(-frame.emission.aclrDb());
            sums.begin();
            count(frame.isProbe(), frame.plan.mode, frame.plan.loading);
            sums.add(INCREMENTS, frame.header.follows < 0 ? 0 : 1);
            sums.add(SAMPLES, frame.sampleCount());
            sums.add(PAYLOAD_BYTES, frame.rationale.cause == Rationale.Cause.INCREMENT ? 0 : frame.header.payloadBytes);
            sums.add(ENERGY, energy);
            sums.add(DRIVE_ENERGY, frame.sampleCount() * gain * gain * Decibels.toPower(frame.emission.driveDbfs()));
            sums.add(OVER_LIMIT, (double) frame.emission.framesOverLimit());
            addIfFinite(METERED_ENERGY, energy, LEAKED_ENERGY, leaked);
            sums.end();
        }

        /** A stream may start anew. */
        void heard(ReceivedFrame frame, long deliveredBytes) {
            boolean probe = frame.header.payloadBytes == 0;
            sums.begin();
            count(probe, frame.mode, frame.loading);
            sums.add(SAMPLES, (double) (frame.endSample - (frame.endSample < lastEnd ? 0 : lastEnd)));
            sums.add(DELIVERED, (double) (deliveredBytes - lastDelivered));
            lastEnd = frame.endSample;
            lastDelivered = deliveredBytes;
            sums.add(BAD, probe || frame.status == ReceivedFrame.Status.GOOD ? 0 : 1);
            sums.add(MENDED, !probe && frame.status == ReceivedFrame.Status.GOOD && frame.combined ? 1 : 0);
            if (frame.status != ReceivedFrame.Status.CUT_SHORT) {
                measure(frame.channel);
                addIfFinite(
                        WATCHED_SAMPLES, frame.bursts.samples, HIT_SAMPLES, frame.bursts.samples * frame.bursts.share);
            }
            sums.end();
        }

        void fedBack(ChannelState channel) {
            sums.begin();
            measure(channel);
            sums.end();
        }

        private void measure(ChannelState channel) {
            addIfFinite(GAIN, channel.meanGain(), NOISE, channel.meanNoise());
            sums.add(MEASURED, 1);
            sums.add(DOPPLER_SQUARES, Double.isFinite(channel.dopplerHz) ? channel.dopplerHz * channel.dopplerHz : 0);
        }

        FrameSums read() {
            return new FrameSums(sums.read());
        }

        private void count(boolean probe, @Nullable Mode mode, Loading loading) {
            sums.add(probe ? PROBES : FRAMES, 1);
            if (!probe && mode != null) {
                sums.add(MODES + mode.index(), 1);
                sums.add(
                        BITS,
                        mode.isLoaded()
                                ? mode.code().rate() * loading.bits(loading.subcarriers()) / loading.subcarriers()
                                : mode.bitsPerSymbol());
            }
        }

        /** One absurd frame must not spoil the sums for good. */
        private void addIfFinite(int first, double firstAmount, int second, double secondAmount) {
            if (Double.isFinite(firstAmount + secondAmount)) {
                sums.add(first, firstAmount);
                sums.add(second, secondAmount);
            }
        }
    }
}
