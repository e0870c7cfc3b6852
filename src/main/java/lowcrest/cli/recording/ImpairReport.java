package lowcrest.cli.recording;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.channel.AirSettings;
import lowcrest.config.AirOptions;
import lowcrest.dsp.Decibels;
import lowcrest.io.Units;
import lowcrest.lab.impair.RecordedDrive;
import lowcrest.lab.link.EmissionReport;
import lowcrest.recording.Metadata;
import lowcrest.report.Report;

/**
 * What {@code impair} did, for its result and for the new recording's description.
 *
 * @param amplifier as the user named it
 * @param overAir whether anything but the amplifier and white noise was applied
 * @param bandHz NaN if the recording has no rate
 * @param extrapolated whether the amplifier's model was fitted at another rate
 */
record ImpairReport(
        String amplifier,
        RecordedDrive drive,
        AirOptions air,
        AirSettings settings,
        boolean overAir,
        double bandHz,
        boolean extrapolated) {
    /** Adds what was done, if anything was, to a recording's description. */
    Metadata noteIn(Metadata metadata, long seed) {
        String done = applied();
        Object before = metadata.other().get("core:description");
        return done.isEmpty()
                ? metadata
                : metadata.withDescription(
                        (before == null ? "" : before + "\n") + "Impaired in simulation: " + done + "; seed " + seed);
    }

    void addTo(Report report, long overdriven, Consumer<String> warn) {
        String done = applied();
        report.value("bandwidth_hz", bandHz)
                .value("cfo_hz", settings.carrierOffsetHz())
                .line("applied", done.isEmpty() ? "nothing" : done);
        double signalDbfs = Decibels.ofPower(drive.inputPower());
        report.value("signal_dbfs", signalDbfs)
                .value("active_share", drive.activeShare())
                .value("backoff_db", drive.backoffDb())
                .value("ibo_db", drive.inputBackoffDb())
                .value("overdriven_samples", overdriven);
        if (!Double.isNaN(drive.activeShare())) {
            report.line(
                    "signal",
                    Units.db(signalDbfs) + "FS, on for " + Units.percent(drive.activeShare()) + " of the time");
        }
        if (drive.amplifier() != Amplifier.NONE) {
            EmissionReport.addBasis(
                    report, overdriven > 0 || extrapolated ? EmissionBasis.EXTRAPOLATED : EmissionBasis.MODELLED);
        }
        if (overdriven > 0) {
            warn.accept(Units.count(overdriven, "sample") + " passed the drive that " + amplifier
                    + " was fitted on, and were held to it; back off further");
        }
    }

    private String applied() {
        List<String> parts = new ArrayList<>();
        if (drive.amplifier() != Amplifier.NONE) {
            parts.add(amplifier + " at a back-off of " + Units.db(drive.backoffDb()));
        }
        if (overAir) {
            parts.add(air.describe(settings));
        }
        if (Double.isFinite(settings.snrDb())) {
            parts.add((air.isPeakSnr() ? "peak SNR " : "SNR ") + Units.db(settings.snrDb()) + " in "
                    + (Double.isNaN(bandHz) ? "the whole band" : Units.si(bandHz, "Hz")));
        }
        return String.join("; ", parts);
    }
}
