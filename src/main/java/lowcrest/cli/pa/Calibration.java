package lowcrest.cli.pa;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import lowcrest.config.PaOptions;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.lab.pa.Floor;

/**
 * What is known of the set-up around the amplifier. lowcrest cannot tell dBm from dBFS by itself, and never assumes it.
 *
 * @param floor what the set-up gave with the amplifier bypassed
 */
record Calibration(Values values, Optional<Floor> floor) {
    Calibration {
        check(values);
    }

    static void check(Values values) {
        if (values.has(PaOptions.INPUT_DBM) && !values.has(PaOptions.OUTPUT_DBM)) {
            throw new BadInput("--input-dbm gives the gain only together with --output-dbm");
        }
    }

    boolean knowsDbm() {
        return values.has(PaOptions.OUTPUT_DBM);
    }

    /** Converts an output power to dBm; NaN with no calibration. */
    double dbm(double outputDbfs) {
        return values.find(PaOptions.OUTPUT_DBM).orElse(Double.NaN) + outputDbfs;
    }

    /** The gain from drive to receiver without the amplifier's own; NaN with neither a floor nor both ends calibrated. */
    double setUpGainDb() {
        return floor.map(Floor::gainDb).orElse(values.find(PaOptions.INPUT_DBM).orElse(Double.NaN) - dbm(0));
    }

    /** A figure of the bypassed set-up at this drive; NaN with no floor. */
    double floorAt(double driveDbfs, ToDoubleFunction<Floor.Level> figure) {
        return floor.map(known -> known.at(driveDbfs, figure)).orElse(Double.NaN);
    }
}
