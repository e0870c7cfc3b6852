package lowcrest.cli.options;

import lowcrest.cli.job.Converters;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What turns dBFS into dBm. lowcrest cannot know it, and never assumes it. */
public final class CalibrationOptions {
    @Option(
            names = "--output-dbm",
            order = 70,
            paramLabel = "DBM",
            converter = Converters.Dbm.class,
            description = "The power at the amplifier's output that the receiver or recording would show as 0 dBFS.")
    public @Nullable Double outputDbm;

    @Option(
            names = "--input-dbm",
            order = 71,
            paramLabel = "DBM",
            converter = Converters.Dbm.class,
            description = "The power at the amplifier's input for a drive of 0 dBFS.")
    @Nullable
    Double inputDbm;

    public void check() {
        if (inputDbm != null && outputDbm == null) {
            throw new BadInput("--input-dbm gives the gain only together with --output-dbm");
        }
    }

    /** NaN with no calibration. */
    public double dbm(double outputDbfs) {
        return outputDbm == null ? Double.NaN : outputDbm + outputDbfs;
    }

    /** From the drive to the receiver if the amplifier had no gain; NaN unless both ends are calibrated. */
    public double setUpGainDb() {
        return inputDbm == null || outputDbm == null ? Double.NaN : inputDbm - outputDbm;
    }
}
