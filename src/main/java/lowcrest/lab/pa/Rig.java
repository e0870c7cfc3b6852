package lowcrest.lab.pa;

import java.util.Locale;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.fit.Pair;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;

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

    /** Exact, and on the scale of the recording that it was fitted on. */
    static Rig of(FittedAmplifier model) {
        return drive -> Pair.exact(
                drive, Signals.scaled(Signals.through(drive, model::amplify), Decibels.toAmplitude(model.gainDb())));
    }
}
