package lowcrest.lab.analysis;

import lowcrest.dsp.meter.SpectrumSum;
import lowcrest.dsp.meter.Welch;

/** The spectrogram, and the mean spectrum of the whole stream and of the segments that touch a burst. */
final class SpectralMeters {
    final SpectrumSum whole;
    final SpectrumSum bursts;
    final Spectrogram spectrogram;

    /** How many lie in a segment. */
    long samples;

    private final int size;
    private final Welch welch;
    private long burstEnd;
    private long segmentEnd;

    SpectralMeters(int size) {
        this.size = size;
        whole = new SpectrumSum(size);
        bursts = new SpectrumSum(size);
        spectrogram = new Spectrogram(size);
        welch = new Welch(size, this::addSegment);
    }

    void add(SampleStretch stretch) {
        if (stretch.withdraws) {
            bursts.clear();
            burstEnd = 0;
        }
        for (int at = 0; at < stretch.count; ) {
            int end = (int) Math.min(stretch.count, ((stretch.start + at) | (size / 2 - 1)) + 1 - stretch.start);
            if (stretch.burstHalves.get(stretch.half(at, size))) {
                burstEnd = stretch.start + end;
            }
            if (stretch.holdsNan(at, end)) {
                welch.leaveOut(stretch.x, at, end - at);
            } else {
                welch.add(stretch.x, at, end - at);
            }
            at = end;
        }
        spectrogram.flush();
    }

    private void addSegment(long start, float[] power) {
        whole.add(power);
        spectrogram.add(start, power);
        if (burstEnd > start) {
            bursts.add(power);
        }
        samples += start + size - Math.max(start, segmentEnd);
        segmentEnd = start + size;
    }
}
