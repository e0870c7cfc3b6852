package lowcrest.cli.recording;

import java.util.List;
import java.util.function.Consumer;
import lowcrest.cli.options.RecordingReport;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.PowerTally;
import lowcrest.io.Units;
import lowcrest.lab.analysis.Analysis;
import lowcrest.recording.Capture;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recording;
import lowcrest.report.Report;

/** The part of {@code analyze}'s result that is about the whole recording: its length, levels, DC and clipping. */
record AnalysisReport(Recording recording, Analysis analysis, double rateHz, Consumer<String> warn) {
    /** DC above this share of the power moves PAPR by a visible amount. */
    private static final double NOTABLE_DC_DB = -20;

    /** Starts the report, with a headline that ends in these words about the bursts. */
    Report build(String bursts, boolean interrupted, boolean dcRemoved) {
        String name = recording.name().substring(recording.name().lastIndexOf('/') + 1);
        double durationS = (double) analysis.samples() / rateHz;
        Report report = new Report(
                        name + (interrupted ? ", interrupted after " : ": ") + Units.count(analysis.samples(), "sample")
                                + " (" + Units.time(durationS) + "), " + bursts + ".")
                .value("samples", analysis.samples())
                .value("duration_s", durationS)
                .value("interrupted", interrupted);
        RecordingReport.describe(recording, report, warn);
        warnOfCaptures(recording.metadata());
        addInvalid(report);
        PowerTally power = analysis.power();
        report.value("power_dbfs", power.powerDbfs())
                .value("peak_dbfs", power.peakDbfs())
                .value("papr_db", power.paprDb())
                .line("whole file", levels(power));
        if (power.samples() > 0) {
            addDc(report, dcRemoved);
        }
        addClipping(report, recording.datatype());
        return report;
    }

    static boolean isRetuned(Metadata metadata) {
        return metadata.captures().stream()
                        .flatMapToDouble(capture -> capture.frequencyHz().stream())
                        .distinct()
                        .count()
                > 1;
    }

    /** Warns of gaps and changes of frequency, which only the metadata shows. */
    private void warnOfCaptures(Metadata metadata) {
        List<Capture> captures = metadata.captures();
        long lost = 0;
        for (int n = 1; n < captures.size(); n++) {
            lost += captures.get(n).lostSince(captures.get(n - 1));
        }
        if (lost > 0) {
            warn.accept("times count only the samples in the file, not the " + Units.count(lost, "sample") + " lost");
        }
        if (isRetuned(metadata)) {
            warn.accept("the spectrum mixes captures at several frequencies; cut one out with 'lowcrest convert'");
        }
    }

    static String levels(PowerTally power) {
        return power.meanPower() > 0
                ? Units.format(
                        "power %.2f dBFS, peak %.2f dBFS, PAPR %.2f dB",
                        power.powerDbfs(), power.peakDbfs(), power.paprDb())
                : "no power";
    }

    private void addInvalid(Report report) {
        Analysis.Invalid invalid = analysis.invalid();
        report.value("invalid_samples", invalid.count())
                .value("nan_samples", invalid.nan())
                .value("infinite_samples", invalid.infinite())
                .value("first_invalid_sample", invalid.count() == 0 ? null : invalid.first());
        if (invalid.count() > 0) {
            String text = Units.format(
                    "%s (%,d NaN, %,d infinite, %,d beyond 1e12), the first at sample %,d",
                    Units.count(invalid.count(), "sample"),
                    invalid.nan(),
                    invalid.infinite(),
                    invalid.huge(),
                    invalid.first());
            report.line("left out", text);
            warn.accept("every figure leaves out " + text
                    + (invalid.huge() > 0 ? "; integers read as floats look like this, so check --format" : ""));
        }
    }

    private void addDc(Report report, boolean removed) {
        Analysis.Dc dc = analysis.dc();
        double dbfs = Decibels.ofPower(dc.power());
        double relativeDb =
                Math.min(0, Decibels.ofPower(dc.power() / (analysis.power().meanPower() + (removed ? dc.power() : 0))));
        String text = Units.format(
                "%.1f dBFS (I %+.4g, Q %+.4g), %.1f dB against the whole", dbfs, dc.i(), dc.q(), relativeDb);
        report.value("dc_i", dc.i())
                .value("dc_q", dc.q())
                .value("dc_dbfs", dbfs)
                .value("dc_relative_db", relativeDb)
                .value("dc_removed", removed)
                .line("DC", dc.power() > 0 ? text + (removed ? "; removed from the other figures" : "") : "none");
        if (!removed && relativeDb > NOTABLE_DC_DB) {
            warn.accept(
                    "DC is " + Units.percent(Decibels.toPower(relativeDb))
                            + " of the power, and counts as signal in power, PAPR, bandwidth and ACLR; --remove-dc takes it out");
        }
    }

    private void addClipping(Report report, Datatype type) {
        Analysis.ClipSigns clipping = analysis.clipping();
        String text;
        if (clipping.samples() > 0) {
            text = Units.count(clipping.samples(), "sample") + " ("
                    + Units.percent((double) clipping.samples() / (double) analysis.samples()) + ") at the limits of "
                    + type.label();
            warn.accept("clipping: " + text + ", so the true peaks may be higher");
        } else {
            text = (type.isInteger() ? "none at the limits of " + type.label() : "floats have no limit")
                    + "; the largest I or Q is " + value(clipping.largest(), type);
        }
        report.value("clipped_samples", clipping.samples())
                .value("flat_top_values", clipping.flatValues())
                .value("flat_top_level", clipping.flatLevel())
                .line("clipping", text);
        if (clipping.flatValues() > 0) {
            String flat = Units.count(clipping.flatValues(), "value") + " of I or Q pile up at a size of "
                    + value(clipping.flatLevel(), type);
            report.line("flat tops", flat);
            warn.accept(flat + ": the signal was probably clipped there before it was saved");
        }
    }

    private static String value(double size, Datatype type) {
        return Units.format("%.4g", size)
                + (type.isInteger() ? " (" + Units.exact(size * type.fullScale()) + " counts)" : "");
    }
}
