package lowcrest.amplifier;

import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;

/**
 * A travelling-wave tube of unit small-signal gain: for a drive of amplitude r, the gain is 1/(1 + βₐr²) and the phase is
 * αᵩr²/(1 + βᵩr²). Saleh, IEEE Trans. Commun. 29(11), 1981.
 */
public record SalehCurve(double amplitudeBeta, double phaseAlphaRad, double phaseBeta) implements Response {
    public SalehCurve {
        if (!(amplitudeBeta >= 0 && phaseBeta >= 0)) {
            throw new BadInput("Saleh's betas must not be negative");
        }
    }

    @Override
    public String kind() {
        return "saleh";
    }

    public double gain(double power) {
        return 1 / (1 + amplitudeBeta * power);
    }

    public double phaseRad(double power) {
        return phaseAlphaRad * power / (1 + phaseBeta * power);
    }

    @Override
    public void amplify(Samples x, int count) {
        for (int n = 0; n < count; n++) {
            double gain = gain(x.power(n));
            double phaseRad = phaseRad(x.power(n));
            float c = (float) (gain * Math.cos(phaseRad));
            float s = (float) (gain * Math.sin(phaseRad));
            float i = x.re[n];
            x.re[n] = i * c - x.im[n] * s;
            x.im[n] = i * s + x.im[n] * c;
        }
    }
}
