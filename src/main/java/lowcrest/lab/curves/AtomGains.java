package lowcrest.lab.curves;

import java.util.SplittableRandom;
import lowcrest.channel.KnownChannel;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.waveform.Profile;

/** The seed's own draw of a channel, followed through a frame. */
final class AtomGains {
    /** So that paths between the chips leave the band's edges whole. */
    private static final int OVERSAMPLE = 2;

    private AtomGains() {}

    /** |H|² for each subcarrier of each row, row after row; even a null is above zero. */
    static double[] of(IdealSetup setup, int rows, int stepChips) {
        Profile profile = setup.profile();
        int subcarriers = profile.subcarriers();
        Samples silence = new Samples(OVERSAMPLE * stepChips);
        KnownChannel paths = new KnownChannel(
                setup.channel(),
                setup.dopplerHz(),
                OVERSAMPLE * profile.bandwidthHz(),
                OVERSAMPLE,
                subcarriers,
                silence.capacity());
        SplittableRandom random = Seeds.random(setup.seed(), "fading");
        paths.redraw(random);
        Samples response = new Samples(subcarriers);
        double[] gains = new double[rows * subcarriers];
        for (int row = 0; row < rows; row++) {
            if (setup.fadesEachChip()) {
                response.clear(0, subcarriers);
                new GaussianNoise(random.nextLong()).add(response, 0, subcarriers, 1);
            } else {
                paths.response(response);
                paths.apply(silence, 0, silence.capacity());
            }
            for (int k = 0; k < subcarriers; k++) {
                gains[row * subcarriers + k] = Math.max(Float.MIN_NORMAL, response.power(k));
            }
        }
        return gains;
    }
}
