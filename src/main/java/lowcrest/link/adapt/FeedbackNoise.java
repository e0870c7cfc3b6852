package lowcrest.link.adapt;

import java.util.List;
import java.util.stream.DoubleStream;
import lowcrest.dsp.Decibels;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.link.wire.Feedback;

/** Each subcarrier's noise as the feedback gave it, against the same feedback message's mean signal, averaged over the feedback messages. */
public final class FeedbackNoise {
    private final double[] sums;
    private long updates;

    public FeedbackNoise(int subcarriers) {
        sums = new double[subcarriers];
    }

    /** Coarse feedback says nothing of the noise, and is passed over. */
    public void add(Feedback fedBack) {
        if (fedBack.isCoarse) {
            return;
        }
        ChannelState state = fedBack.channel;
        double signal = state.meanGain();
        for (int k = 0; k < sums.length; k++) {
            sums[k] += state.noise[k] / signal;
        }
        updates++;
    }

    /** Lowest frequency first; empty before the first feedback message. */
    public List<Double> meanDb() {
        return updates == 0
                ? List.of()
                : DoubleStream.of(sums)
                        .mapToObj(sum -> Decibels.ofPower(sum / (double) updates))
                        .toList();
    }
}
