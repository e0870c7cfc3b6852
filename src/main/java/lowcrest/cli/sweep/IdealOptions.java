package lowcrest.cli.sweep;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import lowcrest.amplifier.Amplifier;
import lowcrest.channel.ChannelModel;
import lowcrest.config.AirOptions;
import lowcrest.config.Parts;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.Values;
import lowcrest.io.Units;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.SteadyDrive;
import lowcrest.lab.link.EmissionReport;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.report.Report;
import lowcrest.waveform.Profile;

/** The options of a command that knows the channel ideally, and has no radios to have faults. */
public record IdealOptions(Values values) {
    public IdealSetup resolve(DriveSettings drive) throws IOException {
        return new IdealSetup(
                ProfileOptions.resolve(values),
                drive,
                Parts.channel(values.get(AirOptions.CHANNEL)),
                values.get(AirOptions.DOPPLER),
                values.get(RunOptions.SEED));
    }

    public void describe(IdealSetup setup, Report report) {
        Profile shape = setup.profile();
        report.line(
                "signal",
                shape.subcarriers() + " subcarriers over " + Units.si(shape.bandwidthHz(), "Hz") + ", "
                        + shape.oversample() + "x oversampled");
        String motion = setup.fadesEachChip()
                ? ", drawn afresh for every subcarrier of every block"
                : setup.dopplerHz() > 0 ? " at " + Units.si(setup.dopplerHz(), "Hz") : "";
        report.line("channel", values.get(AirOptions.CHANNEL) + motion + ", known ideally");
    }

    /** Says what the back-offs and ACLRs of a sweep with these drives rest on. */
    static void addBasis(IdealSetup setup, Stream<SteadyDrive> drives, Report report) {
        double leastBackoffDb = drives.mapToDouble(SteadyDrive::backoffDb).min().orElse(Double.NaN);
        EmissionReport.addBasis(report, setup.drive().basisAt(leastBackoffDb));
        if (!setup.drive().converter().reconstructs()
                && !setup.drive().amplifier().equals(Amplifier.NONE)) {
            report.line(
                    "amplifier",
                    "applied to each sample, as papers do with no oversampling; a real one also meets the peaks between them");
        }
    }

    static void describe(String label, SteadyDrive drive, Report report) {
        report.line(
                "drive of " + label, "back-off " + Units.db(drive.backoffDb()) + ", ACLR " + Units.db(drive.aclrDb()));
    }

    /** Warns of each waveform's setting that has no effect with ideal channel knowledge. */
    static void doubt(IdealSetup setup, List<Scheme> schemes, Consumer<String> warn) {
        for (Scheme scheme : schemes) {
            WaveformKind kind = scheme.waveform().kind();
            if (kind.hasTree() && setup.channel().equals(ChannelModel.AWGN)) {
                warn.accept("on a flat channel " + kind.name()
                        + " is a single carrier; give it one to adapt to, such as --channel etu");
            }
            if (kind.hasTree() && scheme.waveform().planner().asksForAdvice()) {
                warn.accept("feedback=tree changes nothing where the channel is known ideally; per and link feed back");
            }
        }
    }

    /** Warns of a channel that is allowed, but likely to mislead. */
    static void doubt(IdealSetup setup, Consumer<String> warn) {
        if (setup.profile().oversample() == 1
                && setup.channel().hasPathsBetweenSamples(setup.profile().sampleRateHz())) {
            warn.accept("with no oversampling, paths between samples weaken the band's edges; use --oversample 2");
        } else if (setup.outlastsPrefix()) {
            warn.accept("the channel outlasts the prefix, so blocks disturb each other; lengthen --prefix");
        }
        if (setup.dopplerHz() > 0 && !setup.channel().fades(setup.dopplerHz())) {
            warn.accept(AirOptions.NOTHING_FADES);
        }
    }
}
