package lowcrest.amplifier.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import lowcrest.dsp.LineFit;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.Signals;

/**
 * Follows a looping input through a recording, both ways from an anchor and a block at a time, for as long as the recording is the
 * input. It follows a slip of less than a chip. After a longer one, a new anchor starts another run.
 */
final class Track {
    private static final int LONGEST_BLOCK = 1024;
    /** A short capture is cut into about so many blocks, which leaves some to hold out. */
    private static final int USUAL_BLOCKS = 24;

    private static final int LEAST_BLOCKS = 8;
    private static final int MOST_BLOCKS = 4096;
    private static final int CHIPS_IN_A_BLOCK = 12;

    /** A block with less of the anchor's coherence is no longer the input. */
    private static final double LEAST_COHERENCE_SHARE = 0.4;

    /** A further run must be nearly as clear as the first. */
    private static final double RUN_COHERENCE_SHARE = 0.8;

    private static final int MOST_RUNS = 32;
    private static final double QUIET_SHARE = 0.05;
    private static final double CLOCK_DEVIATION = 1e-3;
    private static final double DELAY_VARIANCE = 0.05 * 0.05;

    private final Samples x;
    private final Samples y;
    private final Resampling recording;
    private final RecorderFaults rough;
    private final Expectation expected;
    private final double quietPower;
    private final int block;
    private final double firstCoherence;

    /** The result, in the recording's order, as are the marks in each run. */
    final List<List<Mark>> runs = new ArrayList<>();

    private int anchors;

    /** @param rough the first anchor's carrier offset, and the recording's mean as its DC */
    Track(Samples x, Samples y, Resampling recording, RecorderFaults rough, Anchor first) {
        this.x = x;
        this.y = y;
        this.recording = recording;
        this.rough = rough;
        expected = new Expectation(x, (unchanged, count) -> {}, 0);
        quietPower = QUIET_SHARE * Signals.meanPower(x);
        block = blockSamples(x, y);
        firstCoherence = first.coherence();
        add(first, 0, y.capacity());
    }

    private static int blockSamples(Samples x, Samples y) {
        int common = Math.min(x.capacity(), y.capacity());
        double forChips = CHIPS_IN_A_BLOCK / Bands.occupiedShare(Signals.slice(x, 0, Math.min(x.capacity(), 1 << 16)));
        double wanted = Math.max(forChips, Math.max(common / USUAL_BLOCKS, y.capacity() / MOST_BLOCKS));
        return (int) Math.min(wanted, Math.min(LONGEST_BLOCK, common / LEAST_BLOCKS));
    }

    /** Adds the run about an anchor, and those in what it leaves of the recording's samples [from, to). */
    private void add(Anchor anchor, int from, int to) {
        List<Mark> marks = new ArrayList<>();
        LineFit timing = new LineFit();
        follow(anchor, block, from, to, marks, timing);
        follow(anchor, -block, from, to, marks, timing);
        if (marks.isEmpty()) {
            return;
        }
        marks.sort(Comparator.comparingInt(Mark::first));
        Mark first = marks.get(0);
        Mark last = marks.get(marks.size() - 1);
        search(from, (int) (first.first() + first.offset()));
        runs.add(marks);
        search((int) (last.first() + last.offset()) + block, to);
    }

    private void search(int from, int to) {
        if (to - from >= Math.max(Aligner.MIN_SAMPLES, 2 * block) && ++anchors < MOST_RUNS) {
            Anchor anchor = Anchor.find(x, y, from, to, rough);
            boolean sameCarrier = Math.abs(anchor.radPerSample() - rough.radPerSample()) * block < 1;
            if (sameCarrier && anchor.coherence() > RUN_COHERENCE_SHARE * firstCoherence) {
                add(anchor, from, to);
            }
        }
    }

    private void follow(Anchor anchor, int step, int from, int to, List<Mark> marks, LineFit timing) {
        Mark last = marks.isEmpty() ? null : marks.get(0);
        for (int n = anchor.inputAt() - block / 2 + Math.min(0, step); ; n += step) {
            double drift = timing.slope(CLOCK_DEVIATION);
            double offset =
                    last == null ? anchor.outputAt() - anchor.inputAt() : last.offset() + drift * (n - last.first());
            if (n + offset < from - 1 || n + offset + block > to + 1) {
                return;
            } else if (Signals.meanPower(Signals.slice(x, n, block)) > quietPower) {
                double nearRad = last == null ? 0 : last.phaseRad() + rough.radPerSample() * (n - last.first());
                RecorderFaults faults = new RecorderFaults(drift, rough.radPerSample(), rough.dcRe(), rough.dcIm());
                Mark mark = Mark.measure(recording, faults, expected, n, block, offset, nearRad);
                if (!(mark.coherence() >= LEAST_COHERENCE_SHARE * anchor.coherence()
                        && Math.abs(mark.offset() - offset) < block / 2.0)) {
                    return;
                }
                marks.add(mark);
                timing.add(mark.middle(), mark.offset(), 1 / DELAY_VARIANCE);
                last = mark;
            }
        }
    }
}
