package lowcrest.cli.pa;

import lowcrest.config.PaOptions;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;

/** What turns dBFS into dBm. lowcrest cannot know it, and never assumes it. */
record CalibrationOptions(Values values) {

    CalibrationOptions {
        if (values.has(PaOptions.INPUT_DBM) && !values.has(PaOptions.OUTPUT_DBM)) {
            throw new BadInput("--input-dbm gives the gain only together with --output-dbm");
        }
    }

    boolean isKnown() {
        return values.has(PaOptions.OUTPUT_DBM);
    }

    /** NaN with no calibration. */
    double dbm(double outputDbfs) {
        return values.find(PaOptions.OUTPUT_DBM).orElse(Double.NaN) + outputDbfs;
    }

    /** From the drive to the receiver if the amplifier had no gain; NaN unless both ends are calibrated. */
    double setUpGainDb() {
        return values.find(PaOptions.INPUT_DBM).orElse(Double.NaN) - dbm(0);
    }
}
