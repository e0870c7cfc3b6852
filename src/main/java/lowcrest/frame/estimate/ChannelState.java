package lowcrest.frame.estimate;

/** Each subcarrier's received power |H|² and noise power, lowest frequency first, on any common scale. */
public final class ChannelState {
    public final float[] gain;
    public final float[] noise;

    /** The largest Doppler shift; 0 if no motion stands out of the noise. */
    public double dopplerHz;

    /** Whether the subcarriers' gains are from different times throughout a frame, and not all from its end. */
    public boolean spansFrame;

    public ChannelState(int subcarriers) {
        gain = new float[subcarriers];
        noise = new float[subcarriers];
    }

    public double meanGain() {
        return mean(gain);
    }

    public double meanNoise() {
        return mean(noise);
    }

    private static double mean(float[] values) {
        double sum = 0;
        for (float value : values) {
            sum += value;
        }
        return sum / values.length;
    }
}
