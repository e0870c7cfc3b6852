package lowcrest.cli.pa;

import java.util.Map;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.SalehCurve;
import lowcrest.amplifier.fit.Fit;
import lowcrest.amplifier.fit.Pair;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.io.Units;
import lowcrest.lab.pa.Views;
import lowcrest.report.Report;

/** What a result says of a fitted model. */
final class ModelReport {
    private ModelReport() {}

    /**
     * Adds the fit, its powers and its curves.
     *
     * @param unseen the samples that it was scored on
     */
    static void add(Report report, Fit fit, Pair pair, String unseen, Calibration calibration) {
        FittedAmplifier model = fit.amplifier();
        report.value("model", fit.chosen().kind())
                .value("parameters", fit.chosen().parameters())
                .value("nmse_db", fit.nmseDb())
                .value("steady_nmse_db", fit.steadyNmseDb())
                .line("model", describe(fit))
                .line("NMSE", Units.db(fit.nmseDb()) + " on " + unseen);
        if (!fit.closest().equals(model.response())) {
            report.line(
                    "as --pa",
                    Units.db(fit.steadyNmseDb()) + ", from weights that are steadier outside the stimulus's band");
        }

        Samples drive = Signals.scaled(pair.input(), fit.driveScale());
        double saturationDbfs = model.saturationDbfs();
        double compressionDbfs = Views.compressionPointDbfs(drive, model);
        double gainDb = model.gainDb() + 2 * Decibels.ofPower(fit.driveScale()) - calibration.setUpGainDb();
        report.value("max_drive", model.maxDrive())
                .value("drive_scale", fit.driveScale())
                .value("saturation_dbfs", saturationDbfs)
                .value("saturation_dbm", calibration.dbm(saturationDbfs))
                .value("p1db_dbfs", compressionDbfs)
                .value("p1db_dbm", calibration.dbm(compressionDbfs))
                .value("gain_db", gainDb)
                .line(
                        "valid",
                        "for drives up to " + Units.db(2 * Decibels.ofPower(model.maxDrive())) + "FS"
                                + (fit.driveScale() == 1 ? "" : " (the input's peak is taken as full scale)")
                                + (model.hasMemory()
                                        ? ", at " + rate(model.conditions().sampleRateHz())
                                        : ""))
                .line("largest output", power(saturationDbfs, calibration) + "; back-off counts from this")
                .line(
                        "1 dB compression",
                        Double.isNaN(compressionDbfs) ? "not reached" : power(compressionDbfs, calibration) + " out");
        if (!Double.isNaN(gainDb)) {
            report.line("small-signal gain", Units.db(gainDb));
        }
        Views.transfer(drive, pair.output(), model).forEach(report::figure);
    }

    static void addSignals(Report report, Map<String, Samples> signals, double sampleRateHz) {
        report.figure(Views.spectra(signals, sampleRateHz)).figure(Views.peaks(signals));
    }

    /** Spells a share of the sample rate, in hertz if the rate is known. */
    static String span(double share, double rateHz) {
        return Double.isNaN(rateHz) ? Units.format("%.3f of the sample rate", share) : Units.si(share * rateHz, "Hz");
    }

    private static String rate(double hz) {
        return Double.isNaN(hz) ? "the recordings' rate, which is not stated" : Units.exactly(hz, "S/s");
    }

    private static String power(double dbfs, Calibration calibration) {
        return Double.isNaN(calibration.dbm(dbfs)) ? Units.db(dbfs) + "FS" : Units.db(calibration.dbm(dbfs)) + "m";
    }

    /** Spells the model as {@code --model} or {@code --pa} would take it. */
    private static String describe(Fit fit) {
        if (fit.closest() instanceof RappAmplifier rapp) {
            return Units.format("rapp:p=%.3g,sat=%.3g", rapp.smoothness(), rapp.saturationAmplitude());
        } else if (fit.closest() instanceof SalehCurve saleh) {
            return Units.format(
                    "saleh, with beta_a %.3g, alpha_phi %.3g and beta_phi %.3g",
                    saleh.amplitudeBeta(), saleh.phaseAlphaRad(), saleh.phaseBeta());
        }
        Shape shape = fit.chosen().shape().orElseThrow();
        return fit.chosen().kind() + ":order=" + shape.order() + ",lead=" + shape.lead() + ",memory=" + shape.memory()
                + (fit.chosen().kind().equals("mp")
                        ? ""
                        : ",cross-order=" + shape.crossOrder() + ",cross-memory=" + shape.crossMemory() + ",lags="
                                + shape.crossLags())
                + " (" + Units.count(fit.chosen().parameters(), "complex weight") + ")";
    }
}
