package lowcrest.lab.analysis;

import java.util.ArrayList;
import java.util.List;
import lowcrest.dsp.Rails;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Ccdf;
import lowcrest.dsp.meter.PowerTally;

/** Measures the power of a stream that has been cut into bursts and gaps: as a whole, in time, and burst by burst. */
final class PowerMeters {
    private static final int RUN = 2048;

    final PowerTally whole = new PowerTally();
    final Envelope envelope;
    final Ccdf burstCcdf = new Ccdf();
    final List<Analysis.Burst> listed = new ArrayList<>();
    long bursts;

    private final int fftSize;
    private final int mostListed;
    private final float[] powers = new float[RUN];
    private final PowerTally burst = new PowerTally();
    private long burstSamples;
    private long burstEnd;

    PowerMeters(int fftSize, int expectedSamples, int mostListed) {
        this.fftSize = fftSize;
        this.mostListed = mostListed;
        envelope = new Envelope(expectedSamples);
    }

    /** Measures samples [from, to) of a stretch. It must be given every sample once, in order. */
    void run(SampleStretch stretch, int from, int to, boolean inBurst) {
        if (inBurst && to > from) {
            burstSamples += to - from;
            burstEnd = stretch.start + to;
            stretch.burstHalves.set(stretch.half(from, fftSize), stretch.half(to - 1, fftSize) + 1);
        }
        Samples x = stretch.x;
        for (int at = from; at < to; ) {
            int end = at + envelope.reserve(Math.min(RUN, to - at));
            Rails.power(x, at, 0, 0, powers, 0, end - at);
            add(stretch.holdsNan(at, end) ? dropInvalid(x, at, end) : end - at, inBurst);
            at = end;
        }
    }

    /** Ends the present burst. One with no power, as in a silent recording, is not counted. */
    void endBurst() {
        if (burst.meanPower() > 0) {
            if (bursts++ < mostListed) {
                listed.add(
                        new Analysis.Burst(burstEnd - burstSamples, burstSamples, burst.powerDbfs(), burst.paprDb()));
            }
        } else if (bursts == 0) {
            burstCcdf.clear();
        }
        burst.clear();
        burstSamples = 0;
    }

    /** Forgets the burst so far: nothing before this stretch was one after all. */
    void withdraw(SampleStretch stretch) {
        stretch.withdraws = true;
        burst.clear();
        burstCcdf.clear();
        burstSamples = 0;
    }

    /** Closes up the powers of these samples, and returns how many are left. */
    private int dropInvalid(Samples x, int from, int to) {
        int count = 0;
        for (int n = from; n < to; n++) {
            if (!Float.isNaN(x.re[n])) {
                powers[count++] = powers[n - from];
            }
        }
        return count;
    }

    private void add(int count, boolean inBurst) {
        float energy = Rails.sum(powers, 0, count);
        float peak = Rails.largest(powers, 0, count, 1);
        whole.add(count, energy, peak);
        envelope.column(envelope.columns() - 1).add(count, energy, peak);
        if (inBurst) {
            burst.add(count, energy, peak);
            burstCcdf.add(powers, count, energy, peak);
        }
    }
}
