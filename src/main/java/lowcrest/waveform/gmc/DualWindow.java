package lowcrest.waveform.gmc;

import java.util.Locale;
import lowcrest.dsp.Decibels;
import lowcrest.fault.BadInput;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The window γ whose analysis undoes synthesis with the pulse g. For a period P and a step N, the Wexler-Raz condition parts
 * into one small system for each residue r: Σ γ[n]·g[n − lN] = δ(l)/P over n ≡ r (mod P). The solution of least norm lets in
 * the least noise. γ outlasts g by as many periods as still make a difference.
 */
public final class DualWindow {
    private static final int MAX_EXTRA_PERIODS = 6;
    private static final double MAX_ERROR_DB = -70;
    private static final double MAX_NOISE_COST_DB = 3;
    private static final double SETTLED_DB = 0.01;

    private record Solution(Window window, double errorDb) {
        double noiseCostDb() {
            return Decibels.ofPower(window.energy());
        }
    }

    private DualWindow() {}

    /**
     * The dual of a pulse of unit energy. Its own energy is the factor by which it raises the noise.
     *
     * @throws BadInput with the reason, if the lattice has none
     */
    public static Window of(Window pulse, int period, int step) {
        if (step <= period) {
            throw new BadInput("the step must be over 1 period: "
                    + (step < period
                            ? "a shorter one sends more symbols than the band has samples, so no receiver can part them"
                            : "at exactly 1, no smooth pulse has a dual window that ends (Balian-Low)"));
        }
        Solution best = solve(pulse, period, step, 0);
        for (int extra = 1; extra <= MAX_EXTRA_PERIODS; extra++) {
            Solution longer = solve(pulse, period, step, extra);
            if (best.errorDb < MAX_ERROR_DB && best.noiseCostDb() - longer.noiseCostDb() < SETTLED_DB) {
                break;
            }
            best = longer;
        }
        if (best.errorDb >= MAX_ERROR_DB || best.noiseCostDb() > MAX_NOISE_COST_DB) {
            String fault = best.errorDb >= MAX_ERROR_DB
                    ? String.format(Locale.ROOT, "leaves an error of %.0f dB", best.errorDb)
                    : String.format(Locale.ROOT, "raises the noise by %.1f dB", best.noiseCostDb());
            throw new BadInput("this pulse's rows overlap too much at this step: the best dual window " + fault
                    + "; take a longer step");
        }
        return best.window;
    }

    /** By Parseval's theorem, P times the squared residuals is the power that one atom leaks to all others. */
    private static Solution solve(Window pulse, int period, int step, int extraPeriods) {
        int start = -extraPeriods * period;
        float[] dual = new float[pulse.length() - 2 * start];
        int reach = (pulse.length() - start) / step;
        double error = Double.MIN_NORMAL;
        for (int residue = 0; residue < period; residue++) {
            int unknowns = (dual.length - residue + period - 1) / period;
            DMatrixRMaj overlaps = new DMatrixRMaj(2 * reach + 1, unknowns);
            for (int row = -reach; row <= reach; row++) {
                for (int j = 0; j < unknowns; j++) {
                    overlaps.set(row + reach, j, period * pulse.at(start + residue + j * period - row * step));
                }
            }
            DMatrixRMaj inverse = new DMatrixRMaj(unknowns, overlaps.numRows);
            CommonOps_DDRM.pinv(overlaps, inverse);
            for (int j = 0; j < unknowns; j++) {
                dual[residue + j * period] = (float) inverse.get(j, reach);
            }
            for (int row = 0; row < overlaps.numRows; row++) {
                double residual = row == reach ? -1 : 0;
                for (int j = 0; j < unknowns; j++) {
                    residual += overlaps.get(row, j) * dual[residue + j * period];
                }
                error += residual * residual / period;
            }
        }
        return new Solution(new Window(dual, start), Decibels.ofPower(error));
    }
}
