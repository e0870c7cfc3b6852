package lowcrest.channel;

import java.util.SplittableRandom;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;

/** A steady carrier, A·e^(j(2πft + φ)), at {@code offsetHz} from the signal's. */
public record Tone(double offsetHz, double sampleRateHz, double bandwidthHz) implements Disturbance {
    public Tone {
        if (!(Math.abs(offsetHz) <= sampleRateHz / 2)) {
            throw new BadInput("a tone's offset can be half the sample rate at most");
        }
    }

    @Override
    public double shareInBand() {
        return Math.abs(offsetHz) <= bandwidthHz / 2 ? 1 : 0;
    }

    @Override
    public double shareSampled(double shiftHz) {
        return Math.abs(offsetHz + shiftHz) <= sampleRateHz / 2 ? 1 : 0;
    }

    @Override
    public Source start(double power, long seed) {
        double startRad = 2 * Math.PI * new SplittableRandom(seed).nextDouble();
        double stepRe = Math.cos(2 * Math.PI * offsetHz / sampleRateHz);
        double stepIm = Math.sin(2 * Math.PI * offsetHz / sampleRateHz);
        // In doubles, rounding moves the amplitude by under 0.001 dB in 10¹² samples.
        return new Source() {
            private double re = Math.sqrt(power) * Math.cos(startRad);
            private double im = Math.sqrt(power) * Math.sin(startRad);

            @Override
            public void addTo(Samples x, int count) {
                for (int n = 0; n < count; n++) {
                    x.re[n] += (float) re;
                    x.im[n] += (float) im;
                    double nextRe = re * stepRe - im * stepIm;
                    im = re * stepIm + im * stepRe;
                    re = nextRe;
                }
            }
        };
    }
}
