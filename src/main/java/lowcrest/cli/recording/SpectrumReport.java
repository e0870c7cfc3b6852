package lowcrest.cli.recording;

import java.util.Locale;
import java.util.Optional;
import lowcrest.amplifier.Basis;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.Spectrum.Band;
import lowcrest.dsp.meter.Welch;
import lowcrest.io.Units;
import lowcrest.lab.analysis.Analysis;
import lowcrest.lab.link.EmissionReport;
import lowcrest.report.Report;
import lowcrest.report.Table;
import lowcrest.report.Table.Column;

/** The part of {@code analyze}'s result that comes from the spectrum. Bandwidth and ACLR are those of the bursts. */
final class SpectrumReport {
    private static final double OCCUPIED_SHARE = 0.99;

    /** In a narrower channel, the window's own skirts would be measured. */
    private static final int LEAST_CHANNEL_BINS = 16;

    private SpectrumReport() {}

    static void add(Report report, Analysis analysis, double rateHz, AclrOptions options) {
        Optional<Spectrum> whole = analysis.spectrum();
        report.value("fft_size", whole.map(Spectrum::size).orElse(null))
                .value("rbw_hz", whole.map(SpectrumReport::resolutionHz).orElse(null))
                .value("spectrum_samples", analysis.spectrumSamples())
                .line(
                        "spectrum",
                        whole.map(spectrum -> describe(spectrum, analysis))
                                .orElse("none: no run of valid samples is as long as --fft"));

        Optional<Spectrum> spectrum = analysis.bursts().spectrum();
        Optional<Band> occupied = spectrum.flatMap(known -> known.occupied(OCCUPIED_SHARE));
        String over = analysis.bursts().rule().isPresent() ? ", over the bursts" : "";
        report.value("occupied_bandwidth_hz", occupied.map(Band::widthHz).orElse(null))
                .value("occupied_lower_hz", occupied.map(Band::lowerHz).orElse(null))
                .value("occupied_upper_hz", occupied.map(Band::upperHz).orElse(null));
        occupied.ifPresent(band -> report.line(
                "99% bandwidth",
                Units.si(band.widthHz(), "Hz") + ", from " + Units.si(band.lowerHz(), "Hz") + " to "
                        + Units.si(band.upperHz(), "Hz") + " about the centre" + over));

        Optional<AclrOptions.Channel> channel = options.channel(occupied);
        Optional<String> obstacle = occupied.isEmpty()
                ? Optional.of(whole.isEmpty() ? "there is no spectrum" : "the spectrum holds no burst")
                : obstacle(spectrum.orElseThrow(), channel.orElseThrow(), rateHz);
        Optional<Leakage> leakage = obstacle.isPresent()
                ? Optional.empty()
                : channel.flatMap(known -> spectrum.orElseThrow().leakage(known.band(), known.spacingHz()));
        report.value("aclr_db", leakage.map(Leakage::firstDb).orElse(null))
                .value("aclr2_db", leakage.map(Leakage::secondDb).orElse(null))
                .value("aclr_lower_db", leakage.map(Leakage::lowerDb).orElse(null))
                .value("aclr_upper_db", leakage.map(Leakage::upperDb).orElse(null))
                .value("aclr_reason", obstacle.orElse(null))
                .value(
                        "bandwidth_hz",
                        channel.map(known -> known.band().widthHz()).orElse(null))
                .value("bandwidth_from", channel.map(AclrOptions.Channel::from).orElse(null))
                .value("spacing_hz", channel.map(AclrOptions.Channel::spacingHz).orElse(null))
                .value(
                        "channel_offset_hz",
                        channel.map(known -> known.band().centreHz()).orElse(null));
        channel.ifPresent(known -> report.line("channel", describe(known)));
        report.line(
                "ACLR",
                leakage.map(known -> Units.db(known.firstDb()) + " (lower " + Units.db(known.lowerDb()) + ", upper "
                                + Units.db(known.upperDb()) + ")" + over)
                        .orElseGet(() -> "not measured: " + obstacle.orElseThrow()));
        leakage.map(Leakage::secondDb)
                .ifPresent(db -> report.line(
                        "second neighbours",
                        Double.isNaN(db) ? "not measured: they lie beyond the sampled band" : "ACLR " + Units.db(db)));
        EmissionReport.addBasis(report, Basis.MEASURED);
    }

    /** Power density, over the whole recording and over the bursts. */
    static Table table(Analysis analysis) {
        Table table = new Table(
                Column.hidden("offset_hz"), Column.hidden("psd_dbfs_per_hz"), Column.hidden("burst_psd_dbfs_per_hz"));
        Optional<Spectrum> bursts = analysis.bursts().spectrum();
        analysis.spectrum().ifPresent(whole -> {
            for (int bin = 0; bin < whole.size(); bin++) {
                table.add(
                        whole.frequencyHz(bin),
                        densityDb(whole, bin),
                        bursts.isPresent() ? densityDb(bursts.get(), bin) : Double.NaN);
            }
        });
        return table;
    }

    static double resolutionHz(Spectrum spectrum) {
        return Welch.NOISE_BINS * spectrum.binHz();
    }

    private static double densityDb(Spectrum spectrum, int bin) {
        return spectrum.power(bin) > 0 ? Decibels.ofPower(spectrum.power(bin) / spectrum.binHz()) : Double.NaN;
    }

    private static Optional<String> obstacle(Spectrum spectrum, AclrOptions.Channel channel, double rateHz) {
        if (spectrum.leakage(channel.band(), channel.spacingHz()).isEmpty()) {
            return Optional.of("the neighbouring channels do not fit in " + Units.si(rateHz, "S/s") + "; they need "
                    + Units.si(Spectrum.rateForLeakageHz(channel.band(), channel.spacingHz()), "S/s"));
        } else if (channel.spacingHz() < channel.band().widthHz()) {
            return Optional.of("--spacing is less than the channel's width; give --bandwidth too");
        } else if (channel.band().widthHz() < LEAST_CHANNEL_BINS * spectrum.binHz()) {
            return Optional.of("the channel is under " + LEAST_CHANNEL_BINS + " bins wide; raise --fft");
        }
        return Optional.empty();
    }

    private static String describe(Spectrum spectrum, Analysis analysis) {
        long leftOut = analysis.samples() - analysis.spectrumSamples();
        return String.format(
                Locale.ROOT,
                "%d bins, resolution %s, of %s",
                spectrum.size(),
                Units.si(resolutionHz(spectrum), "Hz"),
                leftOut == 0
                        ? "every sample"
                        : "all but " + Units.count(leftOut, "sample") + " outside a whole segment");
    }

    private static String describe(AclrOptions.Channel channel) {
        String source = switch (channel.from()) {
            case "option" -> "as given";
            case "profile" -> "from the lowcrest profile";
            default -> "taken from the 99% bandwidth, as there is no --bandwidth";
        };
        double offsetHz = channel.band().centreHz();
        return Units.si(channel.band().widthHz(), "Hz") + (offsetHz == 0 ? "" : " at " + Units.si(offsetHz, "Hz"))
                + " (" + source + "), neighbours " + Units.si(channel.spacingHz(), "Hz") + " away";
    }
}
