package lowcrest.frame.estimate;

/** Each subcarrier's received power |H|² and noise power, lowest frequency first, on any common scale. */
public final class ChannelState {
    public final float[] gain;
    public final float[] noise;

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
