package lowcrest.lab.analysis;

import java.util.ArrayList;
import java.util.List;
import lowcrest.dsp.Ccdf;
import lowcrest.dsp.PowerTally;
import lowcrest.dsp.Rails;
import lowcrest.dsp.Samples;
import lowcrest.dsp.SpectrumSum;
import lowcrest.dsp.Welch;

/** Measures a stream that has been cut into bursts and gaps, as a whole and over the bursts alone. */
final class Meters implements BurstFinder.Listener {
    private static final int RUN = 2048;

    private final int fftSize;
    private final int mostListed;
    private final float[] powers = new float[RUN];
    private final PowerTally whole = new PowerTally();
    private final Envelope envelope;
    private final Welch welch;
    private final SpectrumSum spectrum;
    private final Spectrogram spectrogram;
    private final SpectrumSum burstSpectrum;
    private final Ccdf burstCcdf = new Ccdf();
    private final PowerTally burst = new PowerTally();
    private final List<Analysis.Burst> listed = new ArrayList<>();
    private long position;
    private long bursts;
    private long burstSamples;
    /** Past the latest sample that was in a burst. */
    private long burstEnd;

    private long spectrumSamples;
    private long spectrumEnd;

    Meters(int fftSize, int expectedSamples, int mostListed) {
        this.fftSize = fftSize;
        this.mostListed = mostListed;
        envelope = new Envelope(expectedSamples);
        spectrum = new SpectrumSum(fftSize);
        burstSpectrum = new SpectrumSum(fftSize);
        spectrogram = new Spectrogram(fftSize);
        welch = new Welch(fftSize, this::addSegment);
    }

    @Override
    public void run(Samples x, int from, int to, boolean inBurst) {
        for (int at = from; at < to; ) {
            int length = envelope.reserve(Math.min(RUN, to - at));
            position += length;
            if (inBurst) {
                burstSamples += length;
                burstEnd = position;
            }
            if (Float.isNaN(Rails.sum(x.re, at, at + length))) {
                addMixed(x, at, at + length, inBurst);
            } else {
                addValid(x, at, length, inBurst);
            }
            at += length;
        }
    }

    /** One with no power, as in a silent recording, is no burst. */
    @Override
    public void endBurst() {
        if (burst.meanPower() > 0) {
            if (bursts++ < mostListed) {
                listed.add(
                        new Analysis.Burst(burstEnd - burstSamples, burstSamples, burst.powerDbfs(), burst.paprDb()));
            }
        } else if (bursts == 0) {
            withdraw();
        }
        burst.clear();
        burstSamples = 0;
    }

    @Override
    public void withdraw() {
        burst.clear();
        burstCcdf.clear();
        burstSpectrum.clear();
        burstSamples = 0;
        burstEnd = 0;
    }

    Analysis result(StoredValues stored, BurstFinder finder, double sampleRateHz) {
        spectrogram.flush();
        return new Analysis(
                position,
                stored.invalid(),
                whole,
                stored.dc(),
                stored.clipping(),
                new Analysis.Bursts(
                        finder.rule(),
                        finder.ruleFrom(),
                        bursts,
                        List.copyOf(listed),
                        burstCcdf,
                        burstSpectrum.mean(sampleRateHz)),
                spectrum.mean(sampleRateHz),
                spectrumSamples,
                envelope,
                spectrogram);
    }

    private void addMixed(Samples x, int from, int to, boolean inBurst) {
        for (int at = from; at < to; ) {
            boolean invalid = Float.isNaN(x.re[at]);
            int end = at + 1;
            while (end < to && Float.isNaN(x.re[end]) == invalid) {
                end++;
            }
            if (invalid) {
                welch.leaveOut(x, at, end - at);
            } else {
                addValid(x, at, end - at, inBurst);
            }
            at = end;
        }
    }

    private void addValid(Samples x, int from, int count, boolean inBurst) {
        Rails.power(x, from, 0, 0, powers, 0, count);
        float energy = Rails.sum(powers, 0, count);
        float peak = Rails.largest(powers, 0, count, 1);
        whole.add(count, energy, peak);
        envelope.current().add(count, energy, peak);
        if (inBurst) {
            burst.add(count, energy, peak);
            burstCcdf.add(powers, count, energy, peak);
        }
        welch.add(x, from, count);
    }

    private void addSegment(long start, float[] power) {
        spectrum.add(power);
        spectrogram.add(start, power);
        if (burstEnd > start) {
            burstSpectrum.add(power);
        }
        spectrumSamples += start + fftSize - Math.max(start, spectrumEnd);
        spectrumEnd = start + fftSize;
    }
}
