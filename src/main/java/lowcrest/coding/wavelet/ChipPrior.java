package lowcrest.coding.wavelet;

import lowcrest.coding.Modulation;

/**
 * The levels that one rail of a chip can take, as a sum of so many symbols, and the most probable of them given a noisy
 * observation. Fonseca Neto, Lima and de Assis 2020, equations 8, 22 and 38.
 */
final class ChipPrior {
    private final int terms;
    private final Modulation modulation;
    private final float spacing;

    /** −ln P of each level, from the lowest. */
    private final float[] surprise;

    ChipPrior(int terms, Modulation modulation) {
        this.terms = terms;
        this.modulation = modulation;
        spacing = (float) (2 * modulation.unit() / Math.sqrt(terms));
        int points = 1 << modulation.bitsPerRail();
        double[] chances = new double[terms * (points - 1) + 1];
        chances[0] = 1;
        for (int term = 1; term <= terms; term++) {
            for (int level = term * (points - 1); level >= 0; level--) {
                double sum = 0;
                for (int lower = Math.max(0, level - points + 1); lower <= level; lower++) {
                    sum += chances[lower];
                }
                chances[level] = sum / points;
            }
        }
        surprise = new float[chances.length];
        for (int level = 0; level < chances.length; level++) {
            surprise[level] = (float) -Math.log(Math.max(Double.MIN_NORMAL, chances[level]));
        }
    }

    boolean isFor(int otherTerms, Modulation other) {
        return terms == otherTerms && modulation == other;
    }

    /**
     * The level s with the least snr·(y − s)² − ln P(s). That is convex, so a walk downhill finds it, and it starts where a
     * Gaussian of the same variance would end.
     */
    float likeliest(float y, float snr) {
        int top = surprise.length - 1;
        float place = y / spacing;
        float weight = snr * spacing * spacing;
        float guess = place * snr / (snr + modulation.rails() / 2f) + top / 2f;
        int level = (int) Math.max(0, Math.min(top, guess + 0.5f));
        float offset = level - top / 2f - place;
        while (level < top && weight * (1 + 2 * offset) + surprise[level + 1] < surprise[level]) {
            level++;
            offset++;
        }
        while (level > 0 && weight * (1 - 2 * offset) + surprise[level - 1] < surprise[level]) {
            level--;
            offset--;
        }
        return (level - top / 2f) * spacing;
    }
}
