package lowcrest.cli.pa;

import lowcrest.coding.Modulation;
import lowcrest.config.DriveOptions;
import lowcrest.config.LabOptions;
import lowcrest.config.PaOptions;
import lowcrest.config.SettingGroup;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.lab.pa.Comparison;

/** The limits that {@code pa compare} holds each waveform to. */
record LimitOptions(Values values) {

    static final SettingGroup ALL = SettingGroup.of(
            DriveOptions.ACLR.usual(40).help("The least ACLR (default: {})."),
            PaOptions.EVM,
            LabOptions.TARGET_BER.help("The uncoded error rate for total degradation (default: {})."));

    /** The usual EVM limits are those of IEEE 802.11 at rate 3/4. */
    Comparison.Limits resolve(Modulation modulation, double driveDbfs) {
        double aclrDb = values.get(DriveOptions.ACLR);
        double targetBer = values.get(LabOptions.TARGET_BER);
        double limitDb = values.find(PaOptions.EVM)
                .orElse(
                        switch (modulation) {
                            case BPSK -> -8.0;
                            case QPSK -> -13.0;
                            case QAM16 -> -19.0;
                            case QAM64 -> -25.0;
                            case QAM256 -> -30.0;
                            case QAM1024 -> -35.0;
                        });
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
