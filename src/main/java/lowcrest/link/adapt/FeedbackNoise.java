package lowcrest.link.adapt;

import java.util.List;
import java.util.stream.DoubleStream;
import lowcrest.dsp.Decibels;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.link.wire.Feedback;

/** Each subcarrier's noise as the feedback gave it, against the same report's mean signal, averaged over the reports. */
public final class FeedbackNoise {
    private final double[] sums;
    private long reports;

    public FeedbackNoise(int subcarriers) {
        sums = new double[subcarriers];
    }

    /** A report of a tree says nothing of the noise, and is passed over. */
    public void add(Feedback report) {
        if (report.advice.length > 0) {
            return;
        }
        ChannelState state = report.channel;
        double signal = state.meanGain();
        for (int k = 0; k < sums.length; k++) {
            sums[k] += state.noise[k] / signal;
        }
        reports++;
    }

    /** Lowest frequency first; empty before the first report. */
    public List<Double> meanDb() {
        return reports == 0
                ? List.of()
                : DoubleStream.of(sums)
                        .mapToObj(sum -> Decibels.ofPower(sum / (double) reports))
                        .toList();
    }
}
