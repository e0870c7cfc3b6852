package lowcrest.lab.curves;

import lowcrest.waveform.Profile;
import lowcrest.waveform.gmc.DualWindow;
import lowcrest.waveform.gmc.Lattice;
import lowcrest.waveform.gmc.Window;
import lowcrest.waveform.loading.Crosstalk;

/**
 * A frame's atoms as a loader sees them, before any channel.
 *
 * @param stepChips from one row to the next
 * @param noiseFactor the noise that an atom of mean power meets, at an SNR of 1 in the signal's bandwidth
 */
public record AtomLayout(int rows, int stepChips, double noiseFactor, Crosstalk crosstalk) {
    /** OFDM's blocks. The energy of the prefix is lost. */
    public static AtomLayout withPrefix(Profile profile, int rows) {
        return apart(profile, rows, profile.subcarriers() + profile.prefixChips(), 1);
    }

    /** Lapped multitone's rows, which are orthogonal and have no prefix. */
    public static AtomLayout lapped(Profile profile, int rows) {
        return apart(profile, rows, profile.subcarriers(), 1);
    }

    /** Received with the dual window, which parts the atoms and lets in a little more noise. */
    public static AtomLayout dual(Profile profile, Lattice lattice, int rows) {
        int stepChips = lattice.stepSamples(profile.subcarriers());
        Window dual = DualWindow.of(
                pulse(profile, lattice), rate(profile) * profile.subcarriers(), rate(profile) * stepChips);
        return apart(profile, rows, stepChips, dual.energy() * profile.subcarriers() / stepChips);
    }

    /** Received with the pulse itself, which lets in the least noise, and the neighbours. */
    public static AtomLayout matched(Profile profile, Lattice lattice, int rows) {
        int subcarriers = profile.subcarriers();
        int stepChips = lattice.stepSamples(subcarriers);
        MatchedFrame frame = new MatchedFrame(
                subcarriers, rows, rate(profile) * subcarriers, rate(profile) * stepChips, pulse(profile, lattice));
        return new AtomLayout(rows, stepChips, (double) subcarriers / stepChips, frame.overlap());
    }

    private static AtomLayout apart(Profile profile, int rows, int stepChips, double noiseFactor) {
        return new AtomLayout(rows, stepChips, noiseFactor, Crosstalk.none(rows * profile.subcarriers()));
    }

    private static Window pulse(Profile profile, Lattice lattice) {
        return new Window(lattice.pulse().samples(rate(profile) * profile.subcarriers()), 0);
    }

    /** Two samples a chip keep the band's edges from being neighbours, and more would change little. */
    private static int rate(Profile profile) {
        return Math.min(2, profile.oversample());
    }
}
