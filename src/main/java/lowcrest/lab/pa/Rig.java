package lowcrest.lab.pa;

import java.util.Locale;
import java.util.Optional;
import lowcrest.amplifier.fit.Pair;
import lowcrest.dsp.Bands;
import lowcrest.dsp.Leakage;
import lowcrest.dsp.Samples;

/** Something that puts a loop through an amplifier. */
public interface Rig {
    /** No sound measurement could be had. */
    class Failure extends RuntimeException {
        private static final long serialVersionUID = 1;

        Failure(String message) {
            super(message);
        }
    }

    /** The receiver was driven to its full scale, so its own distortion would pass for the amplifier's. */
    final class Clipped extends Failure {
        private static final long serialVersionUID = 1;

        Clipped(double driveDbfs) {
            super(String.format(
                    Locale.ROOT,
                    "the receiver clipped at a drive of %.1f dBFS; add attenuation, or lower --rx-gain",
                    driveDbfs));
        }
    }

    /** One period of the output, in step with the drive, at a level that is comparable between calls. */
    Pair send(Samples drive);

    /** The leakage in a pair that this rig gave, as far as the rig sees it; empty if not even the adjacent channels fit. */
    default Optional<Leakage> leakage(Pair pair, double bandShare) {
        return Bands.leakage(pair.output(), bandShare, 1);
    }
}
