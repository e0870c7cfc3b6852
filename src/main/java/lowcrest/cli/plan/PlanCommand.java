package lowcrest.cli.plan;

import java.io.IOException;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.sweep.IdealOptions;
import lowcrest.config.AirOptions;
import lowcrest.config.LabOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.Parts;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RunOptions;
import lowcrest.fault.BadInput;
import lowcrest.lab.curves.BandPlan;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.report.Report;
import lowcrest.waveform.Loads;
import picocli.CommandLine.Command;

/** {@code lowcrest plan}. */
@Command(
        name = "plan",
        description =
                "Show how a waveform divides the band, or loads it with bits and power, on one draw of a channel, which it knows ideally.",
        footer = {
            "",
            "gmc, lapped and ofdm:loading=on give a map over time and frequency; only they take",
            "--snr, --doppler, --rows, --target-ber and --loader. Examples:",
            "  lowcrest plan --channel etu --seed 3 --report plan.html",
            "  lowcrest plan --waveform awpm:alpha=-10.45,beta0=2.63 --channel chafii --subcarriers 64",
            "  lowcrest plan --waveform gmc --channel etu --doppler 300 --snr 15 --report map.html",
            "  lowcrest plan --waveform gmc:pulse=strong --channel eva --receiver matched --loader plain"
        })
public final class PlanCommand extends Job {
    public PlanCommand() {
        super(
                ModeOptions.WAVEFORM.usual("awpm").help("One of these (default: {}):\n" + Parts.WAVEFORMS),
                AirOptions.CHANNEL,
                LoadingOptions.ALL,
                ProfileOptions.ALL,
                RunOptions.CSV);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        String name = Parts.isAuto(get(ModeOptions.WAVEFORM))
                ? WaveformKind.AWPM.name()
                : get(ModeOptions.WAVEFORM).strip();
        WaveformChoice choice = Parts.waveform(name);
        boolean divides =
                choice.planner().loading() == Loads.NEVER || choice.kind().hasTree();
        return new Outcome(divides ? divide(name, choice, outputs) : load(name, choice, outputs));
    }

    private Report divide(String name, WaveformChoice choice, Outputs outputs) throws IOException {
        if (choice.kind() == WaveformKind.GMC || choice.kind() == WaveformKind.LAPPED) {
            throw new BadInput(choice.kind().name() + " has nothing to plan with loading=off; leave that setting out");
        }
        values().refuseTyped("is for a waveform that is loaded: lapped, gmc or ofdm:loading=on", LoadingOptions.ALL);
        IdealOptions ideal = new IdealOptions(values().without(AirOptions.DOPPLER));
        IdealSetup setup = ideal.resolve(DriveSettings.LINEAR);
        if (choice.example(setup.profile()).spansSegment()) {
            throw new BadInput(choice.kind().name() + " is the same on every channel, so it has nothing to plan");
        }
        stageCsv(outputs);
        return new BandReport(name, choice, setup, BandPlan.of(setup, choice)).build(ideal);
    }

    private Report load(String name, WaveformChoice choice, Outputs outputs) throws IOException {
        IdealOptions ideal = new IdealOptions(values());
        LoadingOptions loading = new LoadingOptions(values());
        IdealSetup setup = ideal.resolve(DriveSettings.LINEAR);
        boolean hasPrefix = choice.example(setup.profile()).hasPrefix();
        if (choice.kind() != WaveformKind.GMC) {
            values().refuseTyped(
                            "is for gmc; "
                                    + (hasPrefix ? "OFDM's prefix parts its atoms" : "lapped atoms are orthogonal"),
                            LabOptions.RECEIVER);
        }
        stageCsv(outputs);
        LoadingReport map = new LoadingReport(name, loading.plan(setup, choice));
        if (setup.dopplerHz() > 0 && !setup.channel().fades(setup.dopplerHz())) {
            warn(AirOptions.NOTHING_FADES);
        }
        if (hasPrefix && setup.outlastsPrefix()) {
            warn(
                    "the channel outlasts the prefix, and the map leaves out the interference between blocks; lengthen --prefix");
        }

        Report report = new Report(map.headline());
        ideal.describe(setup, report);
        loading.describe(choice, report);
        return map.addTo(report);
    }
}
