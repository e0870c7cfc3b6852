package lowcrest.wifi;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.lab.stats.Proportion;

/**
 * The loss of a receiver that is told timing, channel and noise, takes exact soft bits, and decodes by maximum likelihood. It
 * shares no code with the real one. Random bits are sent, and each soft bit's sign is turned so that the truth is all zeros; a
 * frame is lost if any other path through the trellis scores better.
 */
final class IdealReceiver {
    /** EPA, from 3GPP TS 36.101. */
    private static final double[] DELAYS_NS = {0, 30, 70, 90, 110, 190, 410};

    private static final double[] POWERS_DB = {0, -1, -2, -3, -8, -17.2, -20.8};
    private static final int[] DATA_TONES = IntStream.rangeClosed(-26, 26)
            .filter(k -> k != 0 && Math.abs(k) != 7 && Math.abs(k) != 21)
            .toArray();

    private final int mbps;
    private final int steps;
    private final int bitsATone;
    private final double[] levels;
    private final SplittableRandom random = new SplittableRandom(1);

    IdealReceiver(int mbps, int length) {
        this.mbps = mbps;
        steps = 16 + 8 * length + 6;
        bitsATone = Sender.bitsATone(mbps);
        levels = IntStream.range(0, 1 << Math.max(1, bitsATone / 2))
                .mapToDouble(label -> Sender.level(label, bitsATone))
                .toArray();
    }

    Proportion loss(boolean multipath, double snrDb, int frames) {
        int lost = 0;
        for (int n = 0; n < frames; n++) {
            double[] snr = Arrays.stream(gains(multipath))
                    .map(gain -> gain * Decibels.toPower(snrDb))
                    .toArray();
            lost += isLost(softBits(snr)) ? 1 : 0;
        }
        return new Proportion(lost, frames);
    }

    private double[] gains(boolean multipath) {
        double total = Arrays.stream(POWERS_DB).map(Decibels::toPower).sum();
        double[] re = new double[DATA_TONES.length];
        double[] im = new double[DATA_TONES.length];
        for (int path = 0; path < DELAYS_NS.length; path++) {
            double size = Math.sqrt(random.nextExponential() * Decibels.toPower(POWERS_DB[path]) / total);
            double phase = random.nextDouble(2 * Math.PI);
            for (int n = 0; n < re.length; n++) {
                double angle = phase - 2 * Math.PI * DATA_TONES[n] * 312.5e3 * DELAYS_NS[path] * 1e-9;
                re[n] += size * Math.cos(angle);
                im[n] += size * Math.sin(angle);
            }
        }
        return IntStream.range(0, re.length)
                .mapToDouble(n -> multipath ? re[n] * re[n] + im[n] * im[n] : 1)
                .toArray();
    }

    private double[] softBits(double[] snr) {
        int size = 48 * bitsATone;
        int railBits = Math.max(1, bitsATone / 2);
        double[] soft = new double[(steps + 4 * mbps - 1) / (4 * mbps) * size];
        double[] likelihoods = new double[levels.length];
        for (int at = 0; at < soft.length; at += railBits) {
            double toneSnr = snr[at % size / bitsATone];
            int sent = random.nextInt(levels.length);
            double heard = levels[sent] + random.nextGaussian() / Math.sqrt(2 * toneSnr);
            Arrays.setAll(likelihoods, n -> Math.exp(-toneSnr * (heard - levels[n]) * (heard - levels[n])));
            for (int rank = 0; rank < railBits; rank++) {
                double[] rightAndWrong = {Double.MIN_NORMAL, Double.MIN_NORMAL};
                for (int label = 0; label < levels.length; label++) {
                    rightAndWrong[((label ^ sent) >> (railBits - 1 - rank)) & 1] += likelihoods[label];
                }
                soft[at - at % size + Sender.codedIndex(at % size + rank, bitsATone)] =
                        Math.log(rightAndWrong[0] / rightAndWrong[1]);
            }
        }
        return soft;
    }

    /** A path costs the soft bits under its ones, so the true one costs nothing. */
    private boolean isLost(double[] soft) {
        double[] costs = new double[64];
        double[] next = new double[64];
        Arrays.fill(costs, 1, 64, Double.POSITIVE_INFINITY);
        for (int step = 0, at = 0; step < steps && costs[0] == 0; step++) {
            double a = Sender.isSent(2 * step, mbps) ? soft[at++] : 0;
            double b = Sender.isSent(2 * step + 1, mbps) ? soft[at++] : 0;
            for (int register = 0; register < 128; register += 2) {
                double branch = a * (Integer.bitCount(register & Sender.GENERATOR_A) & 1)
                        + b * (Integer.bitCount(register & Sender.GENERATOR_B) & 1);
                // The oldest bit is in both generators, so it inverts both outputs.
                next[register >> 1] =
                        Math.min(costs[register & 63] + branch, costs[(register + 1) & 63] + a + b - branch);
            }
            System.arraycopy(next, 0, costs, 0, 64);
        }
        return costs[0] < 0;
    }
}
