package lowcrest.lab.stats;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.IncompleteGamma;

/** Closed forms that simulation is held against. Each SNR is Es/N0, as a ratio. */
public final class Theory {
    private Theory() {}

    /** Gray-coded symbols in white noise. */
    public static double berOnAwgn(Modulation modulation, double snr) {
        if (!modulation.isSquare()) {
            return ringBer(c -> Math.exp(-c * snr));
        }
        return ber(modulation, distance -> tail(distance * Math.sqrt(2 * snr)));
    }

    /** Each symbol under its own Rayleigh fade, which turns Q(d·√(2·snr)) into (1 − √(c/(1 + c)))/2, with c = d²·snr. */
    public static double berOnRayleigh(Modulation modulation, double snr) {
        if (!modulation.isSquare()) {
            return ringBer(c -> 1 / (1 + c * snr));
        }
        return ber(modulation, distance -> (1 - Math.sqrt(1 / (1 + 1 / (distance * distance * snr)))) / 2);
    }

    /**
     * Each symbol over two Rayleigh fades of half the energy, combined by their SNRs, as with Alamouti's code. The p of one such
     * fade becomes p²(3 − 2p).
     */
    public static double berOnTwoFades(Modulation modulation, double snr) {
        if (!modulation.isSquare()) {
            return ringBer(c -> Math.pow(1 + c * snr / 2, -2));
        }
        return ber(modulation, distance -> {
            double one = (1 - Math.sqrt(1 / (1 + 2 / (distance * distance * snr)))) / 2;
            return one * one * (3 - 2 * one);
        });
    }

    /** What MMSE leaves a symbol that is spread over endless Rayleigh fades: 1/(z·e^z·E₁(z)) − 1, with z = 1/snr. */
    public static double spreadSnr(double snr) {
        // E₁ is the limit of the upper incomplete gamma function, whose order must be positive.
        return snr / (Math.exp(1 / snr) * IncompleteGamma.Upper.value(1e-12, 1 / snr)) - 1;
    }

    /** A rail of L levels errs with p = 2(1 − 1/L)·Q(u·√(2·snr)), and a symbol if either of its rails does. */
    public static double serOnAwgn(Modulation modulation, double snr) {
        if (!modulation.isSquare()) {
            return 2 * phaseErrs(Math.PI / 8, c -> Math.exp(-c * snr));
        }
        double rail = 2 * (1 - 1.0 / (1 << modulation.bitsPerRail())) * tail(modulation.unit() * Math.sqrt(2 * snr));
        return modulation.rails() == 1 ? rail : rail * (2 - rail);
    }

    /**
     * The share of OFDM blocks whose PAPR passes x: 1 − (1 − e^(−x))^(αN). At one sample a chip α is 1; between the samples
     * too it is about 2.8 (van Nee and de Wild's fit, eq. 11 in Aquino and Mendes, 2017).
     */
    public static double ofdmCcdf(int subcarriers, boolean oversampled, double paprDb) {
        return -Math.expm1((oversampled ? 2.8 : 1) * subcarriers * Math.log1p(-Math.exp(-Decibels.toPower(paprDb))));
    }

    /** The inverse of {@link #ofdmCcdf}. */
    public static double ofdmPaprDb(int subcarriers, boolean oversampled, double share) {
        return Decibels.ofPower(-Math.log(-Math.expm1(Math.log1p(-share) / ((oversampled ? 2.8 : 1) * subcarriers))));
    }

    /** Exact: for each level of a rail, the chance of landing on each other one, times the bits in which the two differ. */
    private static double ber(Modulation modulation, DoubleUnaryOperator chanceOfPassing) {
        int levels = 1 << modulation.bitsPerRail();
        double errors = 0;
        for (int sent = 0; sent < levels; sent++) {
            for (int heard = 0; heard < levels; heard++) {
                int apart = Math.abs(heard - sent);
                if (apart > 0) {
                    boolean outermost = heard == 0 || heard == levels - 1;
                    double chance = chanceOfPassing.applyAsDouble((2.0 * apart - 1) * modulation.unit())
                            - (outermost ? 0 : chanceOfPassing.applyAsDouble((2.0 * apart + 1) * modulation.unit()));
                    errors += chance * Integer.bitCount(sent ^ (sent >> 1) ^ heard ^ (heard >> 1));
                }
            }
        }
        return errors / (levels * modulation.bitsPerRail());
    }

    /** Exact for Gray-coded 8-PSK. Landing 1 to 4 points away costs 1, 2, 2 and 2 bits on average. */
    private static double ringBer(DoubleUnaryOperator meanExp) {
        return 2 * (phaseErrs(Math.PI / 8, meanExp) + phaseErrs(3 * Math.PI / 8, meanExp)) / 3;
    }

    /**
     * The chance that noise turns a point forward by more than ψ: the integral of e^(−snr·sin²ψ/sin²θ)/2π from 0 to π − ψ (Craig, 1991).
     *
     * @param meanExp gives the mean of e^(−c·snr) for any c
     */
    private static double phaseErrs(double angleRad, DoubleUnaryOperator meanExp) {
        int steps = 400;
        double step = (Math.PI - angleRad) / steps;
        return IntStream.range(0, steps)
                        .mapToDouble(n ->
                                meanExp.applyAsDouble(Math.pow(Math.sin(angleRad) / Math.sin((n + 0.5) * step), 2)))
                        .sum()
                * step
                / (2 * Math.PI);
    }

    /** Q(x). */
    private static double tail(double x) {
        return Erfc.value(x / Math.sqrt(2)) / 2;
    }
}
