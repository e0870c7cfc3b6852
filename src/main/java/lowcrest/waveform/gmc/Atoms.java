package lowcrest.waveform.gmc;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import lowcrest.fault.BadInput;
import lowcrest.waveform.Profile;
import lowcrest.waveform.front.FrontEqualizer;

/** A lattice's windows on one profile. They take a while to compute and never change, so all threads share them. */
final class Atoms {
    /** The receiver works at no more samples to a chip than this, which holds the band and the atoms' skirts. */
    private static final int RECEIVER_OVERSAMPLE = 2;

    private record Key(int subcarriers, int oversample, Lattice lattice) {}

    private static final Map<Key, Atoms> MADE = new ConcurrentHashMap<>();

    final int stepChips;
    final Window pulse;

    /** At the receiver's rate. */
    final Window dual;

    /** The dual's power spectrum, centred, on the front equaliser's grid; it sums to 1. */
    final float[] spectrum;

    /** The noise that a symbol meets, against that on a subcarrier of the prefix modem at the same mean power. */
    final float noiseFactor;

    private Atoms(Profile profile, Lattice lattice) {
        int rate = receiverOversample(profile);
        int period = rate * profile.subcarriers();
        stepChips = lattice.stepSamples(profile.subcarriers());
        if (lattice.step() > 1 && stepChips == profile.subcarriers()) {
            throw new BadInput("a step is rounded to whole chips, and with " + profile.subcarriers() + " subcarriers "
                    + lattice.step() + " becomes 1, which has no dual window; take a longer step");
        }
        pulse = new Window(lattice.pulse().samples(profile.fftSize()), 0);
        dual = DualWindow.of(pulse.decimated(profile.oversample() / rate), period, rate * stepChips);
        noiseFactor = (float) (dual.energy() * profile.subcarriers() / stepChips);
        spectrum = FrontEqualizer.spectrum(dual.samples, period);
    }

    /** @throws BadInput with the reason, if the lattice has no dual window */
    static Atoms of(Profile profile, Lattice lattice) {
        return MADE.computeIfAbsent(
                new Key(profile.subcarriers(), profile.oversample(), lattice), key -> new Atoms(profile, lattice));
    }

    static int receiverOversample(Profile profile) {
        return Math.min(RECEIVER_OVERSAMPLE, profile.oversample());
    }
}
