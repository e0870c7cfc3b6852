package lowcrest.waveform.gmc;

import java.util.stream.IntStream;

/** A real window, which may start before the row that it belongs to. It is never changed once made. */
public final class Window {
    final float[] samples;
    final int start;

    /** Takes over the samples, of which the first lies {@code start} after the row's start. */
    public Window(float[] samples, int start) {
        this.samples = samples;
        this.start = start;
    }

    public int length() {
        return samples.length;
    }

    /** Its value so many samples after the row's start, which is zero outside it. */
    double at(int n) {
        return n >= start && n < start + samples.length ? samples[n - start] : 0;
    }

    public double energy() {
        return IntStream.range(0, samples.length)
                .mapToDouble(n -> samples[n] * samples[n])
                .sum();
    }

    /** Every so many of its samples, with the same energy if it is smooth. It must start with its row. */
    Window decimated(int factor) {
        float[] kept = new float[samples.length / factor];
        for (int n = 0; n < kept.length; n++) {
            kept[n] = (float) (samples[factor * n] * Math.sqrt(factor));
        }
        return new Window(kept, 0);
    }
}
