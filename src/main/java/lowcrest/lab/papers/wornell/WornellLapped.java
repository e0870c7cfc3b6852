package lowcrest.lab.papers.wornell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Dft;
import lowcrest.lab.papers.study.Study;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.waveform.lapped.LappedBank;
import lowcrest.waveform.loading.Crosstalk;
import lowcrest.waveform.loading.Loader;
import lowcrest.waveform.loading.SnrGap;

/** Figures 16 and 17: the sidelobes of lapped multitone, and what they save beside a narrowband interferer. */
public record WornellLapped(Study study) implements Runnable {
    private static final int POINTS = 2048;
    private static final int CHANNELS = 64;
    private static final double BACKGROUND_DB = -70;
    private static final double SPOILT_DB = 50;

    /** The signal's power on a subchannel, against the interferer's on its own. */
    private static final double SIGNAL_DB = -20;

    /** One bank of real filters; an overlap of 1 is the DFT, whose complex filters are twice as long for the same spacing. */
    private record Bank(int overlap, int channels) {
        String label() {
            return overlap == 1 ? "DFT" : "k = " + overlap;
        }

        /** Returns one subchannel's taps. A lapped filter is the real part of what the link's bank sends for one value. */
        Samples filter(int channel) {
            Samples taps = new Samples(Math.max(2, overlap) * channels);
            if (overlap == 1) {
                Arrays.fill(taps.re, (float) Math.sqrt(0.25 / channels));
                new Mixer().mix(taps, 0, taps.capacity(), 0, Math.PI * channel / channels);
                return taps;
            }
            Samples row = new Samples(channels + 1);
            int subchannel = (channel + channels + 1) % (2 * channels);
            (subchannel % 2 == 0 ? row.re : row.im)[subchannel / 2] = (float) Math.sqrt(2);
            new LappedBank(channels, channels, overlap).synthesise(row, 1, 1, taps, 0);
            Arrays.fill(taps.im, 0);
            return taps;
        }

        /** Returns one subchannel's response from 0 to π, against its peak. */
        double[] responseDb(int channel) {
            Samples bins = new Samples(2 * POINTS);
            Samples taps = filter(channel);
            taps.copyTo(0, bins, 0, taps.capacity());
            Dft.of(bins.capacity()).forward(bins);
            float peak = Arithmetic.peakPower(bins, 0, POINTS);
            return IntStream.rangeClosed(0, POINTS)
                    .mapToDouble(k -> Decibels.ofPower(bins.power(k) / peak + 1e-12))
                    .toArray();
        }

        /** The power of a real tone in each subchannel, averaged over its phase, against that in the worst. */
        double[] leakage(double radPerSample) {
            double[] powers = IntStream.range(0, channels)
                    .mapToObj(this::filter)
                    .mapToDouble(taps -> gain(taps, radPerSample) + gain(taps, -radPerSample))
                    .toArray();
            double worst = Arrays.stream(powers).max().orElseThrow();
            return Arrays.stream(powers).map(power -> power / worst).toArray();
        }

        private static double gain(Samples taps, double radPerSample) {
            Samples tone = new Samples(taps.capacity());
            Arrays.fill(tone.re, 1);
            new Mixer().mix(tone, 0, tone.capacity(), 0, radPerSample);
            Correlator sum = new Correlator().correlate(taps, 0, tone, 0, taps.capacity());
            return Math.pow(sum.magnitude(), 2);
        }
    }

    @Override
    public void run() {
        judgeSidelobes();
        judgeInterferer();
    }

    private void judgeSidelobes() {
        Figure figure = study.figure("Fig. 16: the middle one of 8 subchannels", "frequency, π", "gain, dB");
        for (int overlap : new int[] {1, 4, 8}) {
            Bank bank = new Bank(overlap, 8);
            double[] response = bank.responseDb(4);
            double few = sidelobeDb(response);
            double many = sidelobeDb(new Bank(overlap, CHANNELS).responseDb(CHANNELS / 2));
            double publishedDb = overlap == 1 ? -13 : overlap == 4 ? -35 : -50;
            study.claim(
                    "Fig. 16",
                    "The middle subchannel's highest sidelobe, with 8 and 64 subchannels: " + bank.label(),
                    Study.text("%s%.0f dB", overlap == 1 ? "" : "below ", publishedDb),
                    Study.decibels(few, many),
                    overlap == 1 ? Math.abs(few - publishedDb) < 0.5 : Math.max(few, many) < publishedDb);
            IntFunction<Point> gain = n -> Point.of(4.0 * n / POINTS, Math.max(-80, response[4 * n]));
            figure.with(Curve.of(bank.label(), Style.LINE, POINTS / 4 + 1, gain));
        }
    }

    /** The highest level past the main lobe, which ends at the first dip on each side that is 10 dB down. */
    private static double sidelobeDb(double[] responseDb) {
        int peak = IntStream.range(0, responseDb.length)
                .boxed()
                .max(Comparator.comparingDouble(k -> responseDb[k]))
                .orElseThrow();
        double highest = Double.NEGATIVE_INFINITY;
        for (int side = -1; side <= 1; side += 2) {
            boolean past = false;
            for (int k = peak + side; k >= 0 && k < responseDb.length; k += side) {
                past |= responseDb[k] < -10 && responseDb[k] > responseDb[k - side];
                highest = past ? Math.max(highest, responseDb[k]) : highest;
            }
        }
        return highest;
    }

    /** The tone lies at the centre of lapped subchannel 32, which is midway between two of the DFT's. */
    private void judgeInterferer() {
        List<Curve> traces = new ArrayList<>();
        long[] spoilt = new long[3];
        double[] bits = new double[3];
        for (int overlap : new int[] {1, 4, 8}) {
            Bank bank = new Bank(overlap, CHANNELS);
            double[] leakage = bank.leakage(Math.PI * (CHANNELS / 2.0 + 0.5) / CHANNELS);
            double[] noise = Arrays.stream(leakage)
                    .map(power -> (power + Decibels.toPower(BACKGROUND_DB)) / Decibels.toPower(SIGNAL_DB))
                    .toArray();
            spoilt[traces.size()] = Arrays.stream(leakage)
                    .filter(power -> power > Decibels.toPower(-SPOILT_DB))
                    .count();
            bits[traces.size()] = Loader.WATER_FILLING
                            .load(noise, Crosstalk.none(CHANNELS), new SnrGap(1e-3), CHANNELS)
                            .totalBits()
                    / (double) CHANNELS;
            traces.add(Curve.of(bank.label(), Style.LINE, CHANNELS, m -> Point.of(m, -Decibels.ofPower(noise[m]))));
        }
        study.claim(
                "Fig. 17",
                "A tone spoils few lapped subchannels of 64, to within 50 dB of the worst: DFT, k = 4, k = 8",
                "figure",
                Study.text("%d, %d, %d", spoilt[0], spoilt[1], spoilt[2]),
                spoilt[2] < spoilt[1] && 2 * spoilt[1] < spoilt[0]);
        study.claim(
                "Eq. 33",
                "So water-pouring loads more bits, at an SNR of 50 dB and a BER of 1e-3: DFT, k = 4, k = 8",
                "in words",
                Study.text("%.2f, %.2f, %.2f a subchannel", bits[0], bits[1], bits[2]),
                bits[0] < bits[1] && bits[1] < bits[2]);
        study.figure("Fig. 17: a tone 70 dB over the noise", "subchannel", "SNIR, dB")
                .with(traces);
    }
}
