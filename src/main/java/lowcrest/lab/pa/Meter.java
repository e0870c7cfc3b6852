package lowcrest.lab.pa;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import lowcrest.amplifier.fit.Pair;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.transform.Dft;
import lowcrest.lab.curves.Stimulus;

/**
 * Reads ACLR and EVM from an amplifier's answer to one stimulus. EVM is that of the symbols after a linear equaliser, as a
 * receiver or a signal analyser has one. An instance serves one thread.
 */
final class Meter {
    /** The equaliser is a line through the means of so many parts of the band. */
    private static final int PARTS = 16;

    private final Stimulus stimulus;
    private final int driveLength;
    private final Dft ownDft;
    private final Dft driveDft;
    private final Samples ideal;

    /** For drives of this length: the loop's own, or more to narrow its band. */
    Meter(Stimulus stimulus, int driveLength) {
        this.stimulus = stimulus;
        this.driveLength = driveLength;
        int length = stimulus.loop().capacity();
        ownDft = Dft.of(length);
        driveDft = driveLength == length ? ownDft : Dft.of(driveLength);
        ideal = Signals.scaled(stimulus.loop(), 1.0 / length);
        ownDft.forward(ideal);
    }

    /** Returns the signal's band, in shares of the drive's sample rate. */
    Spectrum.Band channel() {
        return new Spectrum.Band(
                0, (double) ideal.capacity() / driveLength / stimulus.profile().oversample());
    }

    /** Sends a drive through the rig, and reads the answer. */
    Reading read(Rig rig, Samples drive) {
        Pair pair = rig.send(drive);
        double bandShare = channel().widthHz();
        Optional<Leakage> leakage = rig.leakage(pair, bandShare);
        Samples spectrum = Signals.withPower(pair.output(), 1.0 / driveLength / driveLength);
        driveDft.forward(spectrum);
        Samples heard = equalised(Signals.withBins(spectrum, ideal.capacity()));
        ownDft.inverse(heard);
        Samples symbols = stimulus.demodulate(heard);
        double aclrDb = leakage.map(Leakage::firstDb).orElse(Double.NaN);
        double aclr2Db = leakage.map(Leakage::secondDb).orElse(Double.NaN);
        Optional<Double> noiseDb = pair.noise().map(noise -> Bands.aclrFloorDb(pair.output(), noise, bandShare));
        double evmDb = Likeness.of(symbols, stimulus.symbols()).evmDb();
        double powerOverSignal = 1 / Likeness.of(heard, stimulus.loop()).coherence();
        return new Reading(pair, symbols, aclrDb, aclr2Db, noiseDb.orElse(Double.NaN), evmDb, powerOverSignal);
    }

    private Samples equalised(Samples spectrum) {
        int length = spectrum.capacity();
        int width = length / stimulus.profile().oversample() / PARTS;
        int lowest = -width * PARTS / 2;
        List<Likeness> parts = IntStream.range(0, PARTS)
                .mapToObj(part -> Likeness.of(
                        Signals.slice(spectrum, lowest + part * width, width),
                        Signals.slice(ideal, lowest + part * width, width)))
                .toList();
        for (int bin = -length / 2; bin < length - length / 2; bin++) {
            double place = Math.max(-0.5, Math.min(PARTS - 0.5, (bin - lowest + 0.5) / width - 0.5));
            int part = Math.max(0, Math.min(PARTS - 2, (int) place));
            double share = place - part;
            Likeness below = parts.get(part);
            Likeness above = parts.get(part + 1);
            double re = (1 - share) * below.gainRe() + share * above.gainRe();
            double im = (1 - share) * below.gainIm() + share * above.gainIm();
            double power = re * re + im * im;
            int at = Math.floorMod(bin, length);
            float i = spectrum.re[at];
            spectrum.re[at] = (float) ((i * re + spectrum.im[at] * im) / power);
            spectrum.im[at] = (float) ((spectrum.im[at] * re - i * im) / power);
        }
        return spectrum;
    }
}
