package lowcrest.lab.papers.kliks;

import java.util.List;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Proportion;
import lowcrest.report.Figure.Point;

/**
 * What one loader comes to at one SNR. Frames on one draw of the channel share their loading, so both 95% intervals come from
 * the spread between draws.
 *
 * @param marginBits half the interval of {@code bitsPerAtom}
 */
record KliksPoint(double snrDb, double bitsPerAtom, double marginBits, Proportion errors) {
    private static final double Z = 1.96;

    /** One draw's bits in a frame, and its errors in all of them. */
    record Count(int frameBits, long errors) {}

    /** Sums up two draws or more, with so many frames on each. */
    static KliksPoint of(double snrDb, List<Count> draws, int frames) {
        int count = draws.size();
        long bits = frames * draws.stream().mapToLong(Count::frameBits).sum();
        long errors = draws.stream().mapToLong(Count::errors).sum();
        double meanBits = (double) bits / frames / count;
        double rate = (double) errors / bits;
        double bitSquares = 0;
        double errorSquares = 0;
        for (Count draw : draws) {
            bitSquares += Math.pow(draw.frameBits - meanBits, 2);
            errorSquares += Math.pow(draw.errors - rate * frames * draw.frameBits, 2);
        }
        // The variance of a ratio of sums over clusters, against a binomial's.
        double designEffect = errors == 0 ? 1 : errorSquares * count / (count - 1) / (errors * (1 - rate));
        return new KliksPoint(
                snrDb,
                meanBits / KliksDraw.ATOMS,
                Z * Math.sqrt(bitSquares / (count - 1) / count) / KliksDraw.ATOMS,
                new Proportion(errors, bits, Math.max(1, designEffect)));
    }

    /** Whether the whole interval is under the target. */
    boolean meetsTarget() {
        return errors.high() <= KliksDraw.GAP.targetBer();
    }

    /** Whether the whole interval is over the target. */
    boolean missesTarget() {
        return errors.low() > KliksDraw.GAP.targetBer();
    }

    Point bits() {
        return new Point(snrDb, bitsPerAtom, bitsPerAtom - marginBits, bitsPerAtom + marginBits);
    }

    String summary() {
        return Study.text("%.2f ± %.2f bits an atom, BER %s", bitsPerAtom, marginBits, Study.rate(errors));
    }
}
