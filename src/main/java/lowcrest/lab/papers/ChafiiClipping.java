package lowcrest.lab.papers;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.amplifier.Amplifier;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.lab.BitErrorSweep;
import lowcrest.lab.ErrorCurve;
import lowcrest.lab.IdealSetup;
import lowcrest.lab.PaprCurve;
import lowcrest.lab.Proportion;
import lowcrest.lab.Scheme;
import lowcrest.modem.DriveSettings;
import lowcrest.waveform.Equalizer;

/**
 * Section VI-D: clipping and filtering with the rate-1/2 code, on four Rayleigh paths with 64 subcarriers and QPSK. The paper
 * gives no clip level. AWPM is clipped at 3 dB, and OFDM as hard as it can be without erring more.
 */
record ChafiiClipping(Study study) implements Runnable {
    private static final int AWPM_CLIP_DB = 3;
    private static final int FRAME_BYTES = 15;
    private static final double COMPARED_AT_DB = 8;

    /** One waveform at one clip level. */
    private record Clipped(PaprCurve peaks, ErrorCurve errors) {
        double paprDb() {
            return peaks.levelDb(Study.RARE);
        }

        Proportion ber() {
            return errors.at(COMPARED_AT_DB);
        }
    }

    @Override
    public void run() {
        Clipped papers = clip(Chafii.awpm("AWPM", Modulation.QPSK, -14, 0, true), AWPM_CLIP_DB, Equalizer.ZF);
        Clipped ours = clip(
                Chafii.awpm(Chafii.oneSided("AWPM") + ", MMSE", Modulation.QPSK, -14, 0, false),
                AWPM_CLIP_DB,
                Equalizer.MMSE);
        List<Clipped> ofdm = IntStream.rangeClosed(0, AWPM_CLIP_DB)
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
                "Coded and clipped alike (3 dB), AWPM errs no more than OFDM; here at 8 dB",
                "fairly close",
                Study.rate(papers.ber()) + " (one-sided with MMSE " + Study.rate(ours.ber()) + "); OFDM "
                        + Study.rate(alike.ber()),
                papers.ber().rate() < 1.25 * alike.ber().rate());
        double gainDb = rival(ofdm, papers).paprDb() - papers.paprDb();
        study.claim(
                "Fig. 16",
                "Clipped for the same BER, AWPM has a lower PAPR than OFDM",
                "by 1 dB",
                Study.text(
                        "by %.1f dB (one-sided with MMSE %.1f); clipped alike, by %.1f (%.1f)",
                        gainDb,
                        rival(ofdm, ours).paprDb() - ours.paprDb(),
                        alike.paprDb() - papers.paprDb(),
                        alike.paprDb() - ours.paprDb()),
                gainDb > 1 - Study.PAPR_TOLERANCE_DB);
    }

    /** The hardest clipping of OFDM that errs no more; failing that, the gentlest. */
    private static Clipped rival(List<Clipped> ofdm, Clipped awpm) {
        return ofdm.stream()
                .filter(clipped -> clipped.ber().rate() <= awpm.ber().rate())
                .findFirst()
                .orElse(ofdm.get(ofdm.size() - 1));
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
                setup, Code.CONV_1_2, equalizer, FRAME_BYTES, BitErrorSweep.Axis.ESN0, 600, 3_000_000);
        return new Clipped(
                Study.get(study.peaks(setup, 50_000, schemes), label),
                Study.get(study.errors(sweep, schemes, Study.range(0, 4, 12), BitErrorSweep.Point::bits), label));
    }
}
