package lowcrest.lab.pa;

import java.util.Optional;
import lowcrest.amplifier.fit.Pair;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.io.Units;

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
            super(Units.format(
                    "the receiver clipped at a drive of %.1f dBFS; add attenuation, or lower `rx-gain`", driveDbfs));
        }
    }

    /** One period of the output, in step with the drive, at a level that is comparable between calls. */
    Pair send(Samples drive);

    /** The leakage in a pair that this rig gave, as far as the rig sees it; empty if not even the adjacent channels fit. */
    default Optional<Leakage> leakage(Pair pair, double bandShare) {
        offsetHidingNeighbours(pair.cyclesPerSample(), bandShare).ifPresent(cause -> {
            throw new Failure(cause);
        });
        return Bands.leakage(pair.output(), bandShare);
    }

    /** Why an ACLR would flatter, if a carrier offset takes a neighbour that is measured out of the receiver's band. */
    static Optional<String> offsetHidingNeighbours(double offsetCycles, double bandShare) {
        double secondReach = (2 * LeakageMeter.SPACING + 0.5) * bandShare;
        double reach = secondReach <= 0.5 ? secondReach : (LeakageMeter.SPACING + 0.5) * bandShare;
        return reach + Math.abs(offsetCycles) <= 0.5
                ? Optional.empty()
                : Optional.of(Units.format(
                        "the radios' carriers are %.2g of the sample rate apart, which puts a neighbouring channel outside the"
                                + " receiver's band; raise `rate`, or lower `frequency`",
                        Math.abs(offsetCycles)));
    }
}
