package lowcrest.cli.plan;

import java.util.List;
import lowcrest.config.AirOptions;
import lowcrest.config.LabOptions;
import lowcrest.config.Parts;
import lowcrest.config.Quantities;
import lowcrest.config.SettingGroup;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.curves.AtomLayout;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.LoadingPlan;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.report.Report;
import lowcrest.waveform.Profile;
import lowcrest.waveform.gmc.Gmc;
import lowcrest.waveform.loading.Loader;
import lowcrest.waveform.loading.SnrGap;

/** The options of {@code plan} for a waveform that is loaded. */
record LoadingOptions(Values values) {
    private static final int USUAL_ROWS = 32;
    private static final double WIDEST_SNR_DB = 100;

    /** How many atoms a map has unless told, and at the most; either loads within seconds. */
    private record Size(int usualAtoms, int mostAtoms) {
        static final Size APART = new Size(4096, 16_384);

        /** With interference, the time grows as the cube of the atoms. */
        static final Size MATCHED = new Size(1024, 2048);
    }

    static final SettingGroup ALL = SettingGroup.of(
            AirOptions.SNR.usual(20).help("Received power over the noise in the signal's bandwidth (default: {})."),
            AirOptions.DOPPLER,
            LabOptions.ROWS,
            LabOptions.TARGET_BER,
            LabOptions.LOADER,
            LabOptions.RECEIVER);

    LoadingPlan plan(IdealSetup setup, WaveformChoice choice) {
        return LoadingPlan.of(
                setup, layout(setup, choice), loader(), new SnrGap(values.get(LabOptions.TARGET_BER)), snrDb());
    }

    void describe(WaveformChoice choice, Report report) {
        boolean gmc = choice.kind() == WaveformKind.GMC;
        boolean lapped = choice.kind() == WaveformKind.LAPPED;
        String atoms = lapped ? "the atoms are orthogonal" : "a prefix parts the atoms";
        if (gmc) {
            atoms = isMatched() ? "matched, so atoms that overlap interfere" : "the dual window, which parts the atoms";
        }
        double targetBer = values.get(LabOptions.TARGET_BER);
        report.line("receiver", atoms + "; the channel is one gain an atom")
                .line(
                        "loader",
                        "%s, for an uncoded BER of %.1e at %s SNR",
                        loader().label(),
                        targetBer,
                        Units.db(snrDb()))
                .value("receiver", !gmc && !lapped ? "prefix" : lapped || isMatched() ? "matched" : "dual")
                .value("loader", loader().label())
                .value("snr_db", snrDb())
                .value("target_ber", targetBer);
    }

    private AtomLayout layout(IdealSetup setup, WaveformChoice choice) {
        Profile profile = setup.profile();
        if (choice.example(profile).hasPrefix()) {
            return AtomLayout.withPrefix(profile, rows(profile, Size.APART));
        }
        if (setup.fadesEachChip()) {
            throw new BadInput("rayleigh fades each subcarrier of each block afresh, which needs a prefix;" + " for "
                    + choice.kind().name() + " give --doppler, or take rayleigh:paths=1");
        }
        if (choice.kind() != WaveformKind.GMC) {
            return AtomLayout.lapped(profile, rows(profile, Size.APART));
        }
        return isMatched()
                ? AtomLayout.matched(profile, Gmc.lattice(choice.planner()), rows(profile, Size.MATCHED))
                : AtomLayout.dual(profile, Gmc.lattice(choice.planner()), rows(profile, Size.APART));
    }

    private int rows(Profile profile, Size size) {
        if (!values.has(LabOptions.ROWS)) {
            return Math.max(1, Math.min(USUAL_ROWS, size.usualAtoms / profile.subcarriers()));
        }
        int rows = values.get(LabOptions.ROWS);
        int most = size.mostAtoms / profile.subcarriers();
        if (rows < 1 || rows > most) {
            throw new BadInput("--rows must be from 1 to " + most + " with " + profile.subcarriers() + " subcarriers"
                    + (size.equals(Size.MATCHED) ? " and the matched receiver" : "") + ", got " + rows);
        }
        return rows;
    }

    private boolean isMatched() {
        return Parts.oneOf("receiver", values.get(LabOptions.RECEIVER), "dual", "matched")
                .equals("matched");
    }

    private Loader loader() {
        return Parts.pick("loader", values.get(LabOptions.LOADER), List.of(Loader.values()), Loader::label);
    }

    private double snrDb() {
        double[] snrsDb = AirOptions.SNR.read(values.get(AirOptions.SNR), Quantities::decibelRange);
        if (snrsDb.length != 1 || !(Math.abs(snrsDb[0]) <= WIDEST_SNR_DB)) {
            throw new BadInput("--snr must be one value from −100 to 100 dB, got " + values.get(AirOptions.SNR));
        }
        return snrsDb[0];
    }
}
