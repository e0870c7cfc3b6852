package lowcrest.cli.recording;

import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.config.SignalOptions;
import lowcrest.config.Values;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.Spectrum.Band;
import lowcrest.dsp.meter.Welch;
import lowcrest.io.Units;
import lowcrest.lab.analysis.Analysis;
import lowcrest.lab.link.EmissionReport;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;

/**
 * The part of {@code analyze}'s result that comes from the spectrum. Bandwidth and ACLR are those of the bursts.
 *
 * @param profileHz the bandwidth of the recording's lowcrest profile, if that is to be the channel's
 */
record SpectrumReport(Analysis analysis, double rateHz, Values values, OptionalDouble profileHz) {
    /** The channel whose ACLR is measured, and where its width came from: as JSON names that, and in words. */
    private record Channel(Band band, double spacingHz, String from, String source) {}

    private static final double OCCUPIED_SHARE = 0.99;

    /** In a narrower channel, the window's own skirts would be measured. */
    private static final int LEAST_CHANNEL_BINS = 16;

    void addTo(Report report) {
        Optional<Spectrum> whole = analysis.spectrum();
        report.value("fft_size", whole.map(Spectrum::size))
                .value("rbw_hz", whole.map(SpectrumReport::resolutionHz))
                .value("spectrum_samples", analysis.spectrumSamples())
                .line(
                        "spectrum",
                        whole.map(this::describe).orElse("none: no run of valid samples is as long as --fft"));

        Optional<Spectrum> spectrum = analysis.bursts().spectrum();
        Optional<Band> occupied = spectrum.flatMap(known -> known.occupied(OCCUPIED_SHARE));
        String over = analysis.bursts().rule().isPresent() ? ", over the bursts" : "";
        report.value("occupied_bandwidth_hz", occupied.map(Band::widthHz))
                .value("occupied_lower_hz", occupied.map(Band::lowerHz))
                .value("occupied_upper_hz", occupied.map(Band::upperHz));
        occupied.ifPresent(band -> report.line(
                "99% bandwidth",
                Units.si(band.widthHz(), "Hz") + ", from " + Units.si(band.lowerHz(), "Hz") + " to "
                        + Units.si(band.upperHz(), "Hz") + " about the centre" + over));

        Optional<Channel> channel = channel(occupied);
        Optional<String> obstacle = occupied.isEmpty()
                ? Optional.of(whole.isEmpty() ? "there is no spectrum" : "the spectrum holds no burst")
                : obstacle(spectrum.orElseThrow(), channel.orElseThrow());
        Optional<Leakage> leakage = obstacle.isPresent()
                ? Optional.empty()
                : channel.flatMap(known -> spectrum.orElseThrow().leakage(known.band(), known.spacingHz()));
        report.value("aclr_db", leakage.map(Leakage::firstDb))
                .value("aclr2_db", leakage.map(Leakage::secondDb))
                .value("aclr_lower_db", leakage.map(Leakage::lowerDb))
                .value("aclr_upper_db", leakage.map(Leakage::upperDb))
                .value("aclr_reason", obstacle)
                .value("bandwidth_hz", channel.map(Channel::band).map(Band::widthHz))
                .value("bandwidth_from", channel.map(Channel::from))
                .value("spacing_hz", channel.map(Channel::spacingHz))
                .value("channel_offset_hz", channel.map(Channel::band).map(Band::centreHz));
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
        EmissionReport.addBasis(report, EmissionBasis.MEASURED);
    }

    /** Power density, over the whole recording and over the bursts. */
    Table table() {
        Optional<Spectrum> whole = analysis.spectrum();
        Optional<Spectrum> bursts = analysis.bursts().spectrum();
        return Rows.numbered(whole.map(Spectrum::size).orElse(0))
                .hidden("offset_hz", bin -> whole.orElseThrow().frequencyHz(bin))
                .hidden("psd_dbfs_per_hz", bin -> densityDb(whole.orElseThrow(), bin))
                .hidden("burst_psd_dbfs_per_hz", bin -> bursts.isPresent() ? densityDb(bursts.get(), bin) : Double.NaN);
    }

    /** Takes the channel's width from the option, the profile or the occupied band, whichever is there first. */
    private Optional<Channel> channel(Optional<Band> occupied) {
        if (values.has(SignalOptions.BANDWIDTH)) {
            return Optional.of(channel(new Band(0, values.get(SignalOptions.BANDWIDTH)), "option", "as given"));
        } else if (profileHz.isPresent()) {
            return Optional.of(channel(new Band(0, profileHz.getAsDouble()), "profile", "from the lowcrest profile"));
        }
        return occupied.map(
                band -> channel(band, "occupied", "taken from the 99% bandwidth, as there is no --bandwidth"));
    }

    private Channel channel(Band band, String from, String source) {
        double centreHz = values.find(SignalOptions.CHANNEL_OFFSET).orElse(band.centreHz());
        double spacingHz = values.find(SignalOptions.SPACING).orElse(LeakageMeter.SPACING * band.widthHz());
        return new Channel(new Band(centreHz, band.widthHz()), spacingHz, from, source);
    }

    static double resolutionHz(Spectrum spectrum) {
        return Welch.NOISE_BINS * spectrum.binHz();
    }

    private static double densityDb(Spectrum spectrum, int bin) {
        return spectrum.power(bin) > 0 ? Decibels.ofPower(spectrum.power(bin) / spectrum.binHz()) : Double.NaN;
    }

    private Optional<String> obstacle(Spectrum spectrum, Channel channel) {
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

    private String describe(Spectrum spectrum) {
        long leftOut = analysis.samples() - analysis.spectrumSamples();
        return Units.format(
                "%d bins, resolution %s, of %s",
                spectrum.size(),
                Units.si(resolutionHz(spectrum), "Hz"),
                leftOut == 0
                        ? "every sample"
                        : "all but " + Units.count(leftOut, "sample") + " outside a whole segment");
    }

    private static String describe(Channel channel) {
        double offsetHz = channel.band().centreHz();
        return Units.si(channel.band().widthHz(), "Hz") + (offsetHz == 0 ? "" : " at " + Units.si(offsetHz, "Hz"))
                + " (" + channel.source() + "), neighbours " + Units.si(channel.spacingHz(), "Hz") + " away";
    }
}
