package lowcrest.lab.papers.wornell;

import java.util.List;
import java.util.Map;
import lowcrest.channel.Disturbance;
import lowcrest.channel.Impulses;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.papers.study.FlatTrack;
import lowcrest.lab.papers.study.Payload;
import lowcrest.lab.papers.study.Study;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/**
 * Sections II-D and IV-F: the link's waveforms under clicks one chip long, one in 4000 chips on average, over white noise 20 dB
 * down. The receiver does not know when they come, and does not clip them.
 */
public record WornellImpulses(Study study) implements Runnable {
    private static final Profile PROFILE = new Profile(128, 4, 0, 1, 2e6);
    private static final int BLOCKS = 32;
    private static final double CLICKS_PER_CHIP = 1 / 4000.0;
    private static final double NOISE_DB = -20;
    private static final double[] RATIOS_DB = Study.range(0, 5, 25);
    private static final double WEAK_DB = 20;
    private static final double STRONG_DB = 5;

    private static final List<Scheme> SCHEMES = List.of(
            Study.scheme("single carrier", WaveformKind.SC_FDE, Modulation.QPSK),
            Study.scheme("DFT multitone", WaveformKind.OFDM, Modulation.QPSK),
            Study.scheme("lapped, k = 8", WaveformKind.LAPPED, Modulation.QPSK, Map.of("overlap", 8)),
            Study.scheme("spread response", WaveformKind.SPREAD_RESPONSE, Modulation.QPSK, Map.of("matrix", "2x1024")));

    @Override
    public void run() {
        List<ErrorCurve> curves = SCHEMES.stream()
                .map(scheme -> Payload.curve(study, scheme.label(), db -> send(scheme, db), RATIOS_DB))
                .toList();
        study.plotErrors(
                "Sections 2 and 4: impulsive noise",
                "signal over the clicks' mean power, dB",
                "bit error rate",
                curves);
        beats("Section II-D", curves.get(3), curves.get(0), WEAK_DB);
        beats("Section II-D", curves.get(3), curves.get(0), STRONG_DB);
        beats("Section IV-F", curves.get(1), curves.get(0), WEAK_DB);
        beats("Section IV-F", curves.get(2), curves.get(1), WEAK_DB);
        beats("Section IV-F", curves.get(3), curves.get(2), WEAK_DB);
    }

    private void beats(String source, ErrorCurve winner, ErrorCurve loser, double db) {
        String claim = Study.text(
                "Under clicks of %.0f times a symbol's energy, %s beats %s",
                Decibels.toPower(-db) / CLICKS_PER_CHIP, winner.label(), loser.label());
        study.claimLower(source, claim, "in words", winner.at(db), loser.at(db));
    }

    private Payload send(Scheme scheme, double ratioDb) {
        Waveform waveform = scheme.waveform().example(PROFILE);
        long seed = Seeds.derive(study.seed, "clicks " + ratioDb);
        Payload payload = new Payload(scheme.modulation(), waveform.symbols(BLOCKS), seed);
        GaussianNoise noise = new GaussianNoise(Seeds.derive(seed, "noise"));
        double rateHz = PROFILE.sampleRateHz();
        Disturbance.Source clicks = new Impulses(CLICKS_PER_CHIP * rateHz, 1 / rateHz, rateHz, rateHz)
                .start(Decibels.toPower(-ratioDb), Seeds.derive(seed, "clicks"));
        double noisePower = Decibels.toPower(NOISE_DB);
        Samples air = new Samples(BLOCKS * PROFILE.blockSamples());
        while (payload.needsMore(study, 20_000, ratioDb == WEAK_DB ? 8_000_000 : 2_000_000)) {
            waveform.modulate(payload.next(), BLOCKS, air, 0);
            noise.add(air, 0, air.capacity(), noisePower);
            clicks.addTo(air, air.capacity());
            FlatTrack flat = new FlatTrack(PROFILE.subcarriers(), noisePower, BLOCKS, k -> true);
            waveform.demodulate(air, 0, BLOCKS, flat, scheme.modulation(), payload.heard);
            payload.score();
            study.count(1);
        }
        return payload;
    }
}
