package lowcrest.cli.pa;

import lowcrest.cli.job.Converters;
import lowcrest.coding.Modulation;
import lowcrest.fault.BadInput;
import lowcrest.lab.pa.Comparison;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The limits that {@code pa compare} holds each waveform to. */
final class LimitOptions {
    @Option(
            names = "--aclr",
            order = 20,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "The least ACLR (default: 40).")
    double aclrDb = 40;

    @Option(
            names = "--evm",
            order = 21,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "The highest EVM (default: -8, -13, -19, -25, -30 or -35, from bpsk to 1024qam).")
    @Nullable
    Double evmDb;

    @Option(
            names = "--target-ber",
            order = 22,
            paramLabel = "RATE",
            converter = Converters.Fraction.class,
            description = "The uncoded error rate for total degradation (default: 1e-3).")
    double targetBer = 1e-3;

    /** The usual EVM limits are those of IEEE 802.11 at rate 3/4. */
    Comparison.Limits resolve(Modulation modulation, double driveDbfs) {
        double limitDb = evmDb != null
                ? evmDb
                : switch (modulation) {
                    case BPSK -> -8;
                    case QPSK -> -13;
                    case QAM16 -> -19;
                    case QAM64 -> -25;
                    case QAM256 -> -30;
                    case QAM1024 -> -35;
                };
        if (!(aclrDb > 0 && aclrDb <= 80 && limitDb < 0 && limitDb >= -80)) {
            throw new BadInput("--aclr must be from 0 to 80 dB, and --evm from -80 to 0");
        } else if (!(targetBer >= 1e-6 && targetBer <= 0.05)) {
            throw new BadInput("--target-ber must be from 1e-6 to 0.05, got " + targetBer);
        } else if (!(driveDbfs >= -80 && driveDbfs <= 0)) {
            throw new BadInput("--level must be from -80 to 0 dBFS, got " + driveDbfs);
        }
        return new Comparison.Limits(aclrDb, limitDb, targetBer, driveDbfs);
    }
}
