package lowcrest.lab.papers.chafii;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.amplifier.Amplifier;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.lab.curves.BitErrorSweep.Axis;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.PaprCurve;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Proportion;
import lowcrest.modem.Scheme;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Equalizer;

/**
 * Section VI-D: clipping and filtering with the rate-1/2 code, on four Rayleigh paths with 64 subcarriers and QPSK. The paper
 * gives no clip level. AWPM is clipped at 3 dB, and OFDM at the level that gives it the same BER.
 */
public record ChafiiClipping(Study study) implements Runnable {
    private static final int AWPM_CLIP_DB = 3;
    private static final int GENTLEST_CLIP_DB = 4;
    private static final int FRAME_BYTES = 15;
    private static final double COMPARED_AT_DB = 8;

    /** One waveform at one clip level. */
    private record Clipped(int clipDb, PaprCurve peaks, ErrorCurve errors) {
        Outcome outcome() {
            return new Outcome(clipDb, peaks.levelDb(Study.RARE), ber().rate());
        }

        Proportion ber() {
            return errors.at(COMPARED_AT_DB);
        }
    }

    /** What a clip level comes to. */
    public record Outcome(double clipDb, double paprDb, double ber) {}

    @Override
    public void run() {
        Clipped papers = clip(Chafii.awpm("AWPM", Modulation.QPSK, -14, 0, true), AWPM_CLIP_DB, Equalizer.ZF);
        Clipped ours = clip(
                Chafii.awpm(Chafii.oneSided("AWPM") + ", MMSE", Modulation.QPSK, -14, 0, false),
                AWPM_CLIP_DB,
                Equalizer.MMSE);
        List<Clipped> ofdm = IntStream.rangeClosed(0, GENTLEST_CLIP_DB)
                .mapToObj(clipDb -> clip(Chafii.ofdm(Modulation.QPSK), clipDb, Equalizer.ZF))
                .toList();
        List<Clipped> all =
                Stream.concat(ofdm.stream(), Stream.of(papers, ours)).toList();
        study.plotPeaks(
                "Fig. 16: PAPR after clipping and filtering, 4× oversampled",
                all.stream().map(Clipped::peaks).toList());
        study.plotErrors(
                "Fig. 17: errors after clipping and filtering, rate-1/2 code",
                "bit error rate",
                all.stream().map(Clipped::errors).toList());

        Clipped alike = ofdm.get(AWPM_CLIP_DB);
        study.claim(
                "Fig. 17",
                "Coded and clipped alike (3 dB), AWPM has under 1.25 times OFDM's BER; here at 8 dB",
                "fairly close",
                Study.rate(papers.ber()) + " (one-sided with MMSE " + Study.rate(ours.ber()) + "); OFDM "
                        + Study.rate(alike.ber()),
                papers.ber().rate() < 1.25 * alike.ber().rate());
        List<Outcome> levels = ofdm.stream().map(Clipped::outcome).toList();
        Outcome awpm = papers.outcome();
        double alikeDb = alike.outcome().paprDb();
        String measured = Study.text(
                "%s (one-sided with MMSE: %s); clipped alike, by %.1f dB (%.1f)",
                gain(levels, awpm),
                gain(levels, ours.outcome()),
                alikeDb - awpm.paprDb(),
                alikeDb - ours.outcome().paprDb());
        boolean holds = matching(levels, awpm.ber())
                .filter(rival -> rival.paprDb() - awpm.paprDb() > 1 - Study.PAPR_TOLERANCE_DB)
                .isPresent();
        String claim = "Clipped for the same BER, AWPM has " + Study.paprBelow(1, Chafii.OFDM);
        study.claim("Fig. 16", claim, "by 1 dB", measured, holds);
    }

    /** AWPM's gain over the OFDM that errs as much, in words. */
    public static String gain(List<Outcome> ofdm, Outcome awpm) {
        Outcome hardest = ofdm.get(0);
        Outcome gentlest = ofdm.get(ofdm.size() - 1);
        Outcome nearest = awpm.ber() > hardest.ber() ? hardest : gentlest;
        return matching(ofdm, awpm.ber())
                .map(rival -> Study.text(
                        "by %.1f dB, with OFDM clipped at %.1f dB", rival.paprDb() - awpm.paprDb(), rival.clipDb()))
                .orElseGet(() -> Study.text(
                        "no clip level from %.0f to %.0f dB gives OFDM a BER of %.1e; at %.0f dB it has %.1e, and AWPM's PAPR %+.1f dB",
                        hardest.clipDb(),
                        gentlest.clipDb(),
                        awpm.ber(),
                        nearest.clipDb(),
                        nearest.ber(),
                        nearest.paprDb() - awpm.paprDb()));
    }

    /**
     * The hardest clipping that gives this BER, interpolated on a logarithmic axis; empty if no two neighbours lie either side.
     *
     * @param levels from the hardest to the gentlest
     */
    public static Optional<Outcome> matching(List<Outcome> levels, double ber) {
        for (int n = 1; n < levels.size(); n++) {
            Outcome hard = levels.get(n - 1);
            Outcome gentle = levels.get(n);
            double share = Math.log(hard.ber() / ber) / Math.log(hard.ber() / gentle.ber());
            if (gentle.ber() > 0 && share >= 0 && share <= 1) {
                return Optional.of(new Outcome(
                        hard.clipDb() + share * (gentle.clipDb() - hard.clipDb()),
                        hard.paprDb() + share * (gentle.paprDb() - hard.paprDb()),
                        ber));
            }
        }
        return Optional.empty();
    }

    private Clipped clip(Scheme scheme, int clipDb, Equalizer equalizer) {
        DriveSettings drive = new DriveSettings(
                Amplifier.NONE,
                false,
                DriveSettings.Crest.BLOCKS,
                OptionalDouble.of(clipDb),
                DriveSettings.LINEAR.target());
        IdealSetup setup = new IdealSetup(Chafii.profile(64, 4), drive, ChannelModel.rayleigh(4), 0, study.seed);
        String label = scheme.label() + ", clipped at " + clipDb + " dB";
        List<Scheme> schemes = List.of(new Scheme(label, scheme.waveform(), scheme.modulation()));
        BitErrorSweep sweep = new BitErrorSweep(
                setup, Code.CONV_1_2, equalizer, FRAME_BYTES, Axis.ESN0, study.many(600), study.many(3_000_000), 0);
        return new Clipped(
                clipDb,
                Study.get(study.peaks(setup, 50_000, schemes), label),
                Study.get(study.bitErrors(sweep, schemes, Study.range(0, 4, 12)), label));
    }
}
