package lowcrest.lab.papers.fonseca;

import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.papers.study.Payload;
import lowcrest.lab.papers.study.Study;

/**
 * Alamouti's code from two antennas to one, each with half the power: (s₁, s₂) and then (−s₂*, s₁*), over two Rayleigh fades
 * that last for the pair. The receiver knows them, and forms h₁*r₁ + h₂r₂* and h₂*r₁ − h₁r₂*.
 */
public record Alamouti(Study study, Modulation modulation) {
    private static final int PAIRS = 512;
    private static final int MIN_ERRORS = 400;
    private static final int MAX_BITS = 2_000_000;

    public ErrorCurve curve(double... ebN0sDb) {
        return Payload.curve(study, "Alamouti", this::send, ebN0sDb);
    }

    private Payload send(double ebN0Db) {
        long seed = Seeds.derive(study.seed, "Alamouti " + ebN0Db);
        Payload payload = new Payload(modulation, 2 * PAIRS, seed);
        GaussianNoise random = new GaussianNoise(Seeds.derive(seed, "air"));
        Samples fades = new Samples(2 * PAIRS);
        Samples noise = new Samples(2 * PAIRS);
        while (payload.needsMore(study, MIN_ERRORS, MAX_BITS)) {
            Samples sent = payload.next();
            fades.clear(0, 2 * PAIRS);
            noise.clear(0, 2 * PAIRS);
            random.add(fades, 0, 2 * PAIRS, 0.5);
            random.add(noise, 0, 2 * PAIRS, Decibels.toPower(-ebN0Db) / modulation.bits());
            for (int n = 0; n < 2 * PAIRS; n += 2) {
                pair(sent, fades, noise, n, payload.heard.values);
            }
            payload.score();
        }
        return payload;
    }

    private static void pair(Samples s, Samples h, Samples noise, int a, Samples out) {
        int b = a + 1;
        float firstRe = h.re[a] * s.re[a] - h.im[a] * s.im[a] + h.re[b] * s.re[b] - h.im[b] * s.im[b] + noise.re[a];
        float firstIm = h.re[a] * s.im[a] + h.im[a] * s.re[a] + h.re[b] * s.im[b] + h.im[b] * s.re[b] + noise.im[a];
        float nextRe = h.re[b] * s.re[a] + h.im[b] * s.im[a] - h.re[a] * s.re[b] - h.im[a] * s.im[b] + noise.re[b];
        float nextIm = h.im[b] * s.re[a] - h.re[b] * s.im[a] - h.im[a] * s.re[b] + h.re[a] * s.im[b] + noise.im[b];
        float gain = h.power(a) + h.power(b);
        out.re[a] = (h.re[a] * firstRe + h.im[a] * firstIm + h.re[b] * nextRe + h.im[b] * nextIm) / gain;
        out.im[a] = (h.re[a] * firstIm - h.im[a] * firstRe + h.im[b] * nextRe - h.re[b] * nextIm) / gain;
        out.re[b] = (h.re[b] * firstRe + h.im[b] * firstIm - h.re[a] * nextRe - h.im[a] * nextIm) / gain;
        out.im[b] = (h.re[b] * firstIm - h.im[b] * firstRe - h.im[a] * nextRe + h.re[a] * nextIm) / gain;
    }
}
