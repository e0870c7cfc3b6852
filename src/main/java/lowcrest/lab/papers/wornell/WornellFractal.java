package lowcrest.lab.papers.wornell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.dsp.transform.Dft;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.papers.study.FlatTrack;
import lowcrest.lab.papers.study.Payload;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.stats.Theory;
import lowcrest.modem.WaveformKind;
import lowcrest.report.Curve;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.WaveformSettings;

/**
 * Figure 12: one transmitter, and receivers that hear only some of its time or its band. The burst is the link's, with five
 * scales and a message of 64 symbols; I and Q each carry the paper's binary data.
 */
public record WornellFractal(Study study) implements Runnable {
    private static final Profile PROFILE = new Profile(128, 16, 0, 1, 2e6);
    private static final int M = PROFILE.subcarriers();
    private static final int SCALES = 5;
    private static final int BLOCKS = 1 << (SCALES - 1);
    private static final int QUARTER = 3;
    private static final double TOLERANCE = 0.15;

    /** A receiver of part of the band is tuned this many subcarriers high, since the lowest four are silent. */
    private static final int TUNING = 2;

    /** What a receiver does without. */
    private enum Limit {
        /** It hears the start, and uses the scales that send the whole message in that time, as in equation 29. */
        TIME("part of the time"),
        /** It hears the start, and also uses the parts of the message that the narrower scales have sent by then. */
        TIME_ALL_SCALES("part of the time, with part copies"),
        BAND("part of the band");

        final String label;

        Limit(String label) {
            this.label = label;
        }
    }

    /** A receiver that gets so many scales whole, at an E0/σ². */
    private record Job(Limit limit, int scales, double snrDb, int minErrors) {
        int copies() {
            return (1 << scales) - 1;
        }

        /** Equation 30, with each narrower scale adding a copy of the first half of what the one above it did. */
        double theory() {
            int parts = limit == Limit.TIME_ALL_SCALES ? SCALES - scales : 0;
            double ber = 0;
            for (int extra = 0; extra <= parts; extra++) {
                ber += Math.pow(0.5, Math.min(parts, extra + 1)) * WornellFractal.ber(copies() + extra, snrDb);
            }
            return ber;
        }
    }

    @Override
    public void run() {
        judgeQuarters();
        plot();
    }

    public void judgeQuarters() {
        List<Job> quarters = Stream.of(Limit.TIME, Limit.BAND, Limit.TIME_ALL_SCALES)
                .map(limit -> new Job(limit, QUARTER, 0, 2500))
                .toList();
        List<Proportion> rates = study.each(quarters, this::errors);
        for (int n = 0; n < rates.size(); n++) {
            Job job = quarters.get(n);
            Proportion rate = rates.get(n);
            double excess = rate.rate() / job.theory() - 1;
            String claim = Study.text(
                    "A fractal receiver that hears a quarter %s errs as theory says, within 15%%: K = 7%s, 0 dB",
                    job.limit == Limit.BAND ? "of the band" : "of the time",
                    job.limit == Limit.TIME_ALL_SCALES ? " to 9 with part copies" : "");
            String measured =
                    Study.text("%.2e [%.2e, %.2e], %+.0f%%", rate.rate(), rate.low(), rate.high(), 100 * excess);
            study.claim("Eq. 30", claim, Study.text("%.2e", job.theory()), measured, Math.abs(excess) < TOLERANCE);
        }
    }

    private void plot() {
        List<ErrorCurve> byShare = new ArrayList<>();
        List<ErrorCurve> bySnr = new ArrayList<>();
        for (Limit limit : List.of(Limit.TIME, Limit.BAND)) {
            byShare.add(curve(
                    IntStream.rangeClosed(1, 4).mapToObj(scales -> new Job(limit, scales, 0, 400)),
                    job -> 2.0 / (job.copies() + 1)));
            bySnr.add(curve(
                    Arrays.stream(Study.range(-12, 2, -2)).mapToObj(db -> new Job(limit, 4, db, 400)), Job::snrDb));
        }
        study.plotErrors(
                "Fig. 12a: fractal modulation at 0 dB",
                "rate over bandwidth, R/W",
                "bit error rate",
                byShare,
                Curve.theory("theory, K = 2W/R − 1", 0.125, 1, share -> ber(2 / share - 1, 0)),
                Curve.theory("repetition made for this R/W", 0.125, 1, share -> ber(2 / share, 0)));
        study.plotErrors(
                "Fig. 12b: fractal modulation at R/W = 0.125",
                "E0/σ², dB",
                "bit error rate",
                bySnr,
                Curve.theory("theory, K = 15", -12, -2, db -> ber(15, db)),
                Curve.theory("repetition made for this R/W", -12, -2, db -> ber(16, db)));
    }

    /** Q(√(K·E0/σ²)). */
    private static double ber(double copies, double snrDb) {
        return Theory.berOnAwgn(Modulation.QPSK, copies * Decibels.toPower(snrDb));
    }

    private ErrorCurve curve(Stream<Job> stream, ToDoubleFunction<Job> axis) {
        List<Job> jobs = stream.toList();
        return new ErrorCurve(
                jobs.get(0).limit.label,
                study.each(jobs, job -> new ErrorCurve.Point(axis.applyAsDouble(job), errors(job))));
    }

    private Proportion errors(Job job) {
        Waveform fractal = WaveformKind.FRACTAL
                .with(WaveformSettings.of(Map.of("scales", SCALES)))
                .example(PROFILE);
        long seed = Seeds.derive(study.seed, job.limit.label + job.scales + " " + job.snrDb);
        Payload payload = new Payload(Modulation.QPSK, fractal.symbols(BLOCKS), seed);
        GaussianNoise noise = new GaussianNoise(Seeds.derive(seed, "noise"));
        double noisePower = fractal.symbolEnergy() / ((1 << SCALES) - 1) / Decibels.toPower(job.snrDb);
        int blocks = job.limit == Limit.BAND ? BLOCKS : 1 << (job.scales - 1);
        int width = M >> (SCALES - job.scales);
        int unused = job.limit == Limit.TIME ? M >> job.scales : 0;
        IntPredicate isUsed =
                k -> job.limit == Limit.BAND ? k >= M / 2 && k < M / 2 + width : k < M / 2 || k >= M / 2 + unused;
        int burst = BLOCKS * PROFILE.blockSamples();
        Dft fft = Dft.of(Integer.highestOneBit(2 * burst));
        Samples air = new Samples(fft.size());
        while (payload.needsMore(study, job.minErrors, 250 * 2500)) {
            air.clear(0, fft.size());
            fractal.modulate(payload.next(), BLOCKS, air, 0);
            noise.add(air, 0, burst, noisePower);
            int heardSamples = blocks * PROFILE.blockSamples();
            air.clear(heardSamples, fft.size() - heardSamples);
            if (job.limit == Limit.BAND) {
                keepBand(air, fft, width);
            }
            fractal.demodulate(
                    air, 0, BLOCKS, new FlatTrack(M, noisePower, blocks, isUsed), Modulation.QPSK, payload.heard);
            payload.score();
            study.count(1);
        }
        return payload.errors();
    }

    /** An ideal filter on the whole burst, so many subcarriers wide. */
    private static void keepBand(Samples air, Dft fft, int width) {
        int binsPerSubcarrier = fft.size() / M;
        int first = TUNING * binsPerSubcarrier;
        int end = first + width * binsPerSubcarrier;
        fft.forward(air);
        air.clear(0, first);
        air.clear(end, fft.size() - end);
        Arithmetic.scale(air, first, 1f / fft.size(), air, first, end - first);
        fft.inverse(air);
    }
}
