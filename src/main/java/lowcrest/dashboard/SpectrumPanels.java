package lowcrest.dashboard;

import java.util.Arrays;
import java.util.Optional;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.SpectrumSum;
import lowcrest.dsp.meter.Welch;
import lowcrest.waveform.Profile;

/** Spectra by Welch's method, and the waterfall's newest row. */
final class SpectrumPanels {
    static final int BINS = 512;

    private static final double FLOOR_DB = -200;
    private static final double RANGE_DB = 70;

    private final Profile profile;
    private final double unitHz;
    private final String axis;
    private final SpectrumSum sum = new SpectrumSum(BINS);
    /** For a recording far off a converter's scale. It is set once, so that all rows share it. */
    private double colourShiftDb = Double.NaN;

    SpectrumPanels(Profile profile) {
        this.profile = profile;
        unitHz = profile.sampleRateHz() >= 2e6 ? 1e6 : 1e3;
        axis = "frequency, " + (unitHz == 1e6 ? "MHz" : "kHz") + " from the centre";
    }

    /** Empty if there are too few samples. */
    Optional<Spectrum> measure(Samples x, int count) {
        sum.clear();
        new Welch(BINS, (start, power) -> sum.add(power)).add(x, 0, count);
        return sum.mean(profile.sampleRateHz());
    }

    /**
     * Against the mean density in the channel, so that a neighbour's mean level is its ACLR.
     *
     * @param aclrDb NaN to take it from this spectrum
     * @param limitDb NaN for none
     */
    Panel withNeighbours(
            String id, String title, String what, Panel.Ink ink, Spectrum spectrum, double aclrDb, double limitDb) {
        Spectrum.Band channel = new Spectrum.Band(0, profile.bandwidthHz());
        double reference = spectrum.power(channel) * spectrum.binHz() / channel.widthHz();
        double shownDb = !Double.isNaN(aclrDb)
                ? aclrDb
                : spectrum.leakage(channel, LeakageMeter.SPACING * channel.widthHz())
                        .map(Leakage::aclrDb)
                        .orElse(Double.NaN);
        String caption = what + " "
                + (Double.isNaN(shownDb)
                        ? "ACLR needs an oversampling of 4."
                        : "The levels are means over a neighbour, like those shaded; "
                                + (Double.isNaN(limitDb)
                                        ? "no limit is set."
                                        : "the limit is on the worst of the four."));
        double[] levels = levelsDb(spectrum, reference);
        Panel panel = plot(id, title, caption, ink, levels).axis("y", "level, dB over the channel", -RANGE_DB, 10);
        if (Double.isFinite(shownDb)) {
            double near = (LeakageMeter.SPACING - 0.5) * channel.widthHz() / unitHz;
            double far = near + channel.widthHz() / unitHz;
            double[] x = {-far, -near, 0, near, far};
            panel.band(-far, -near).band(near, far);
            panel.series("ACLR " + Numbers.db(shownDb), Panel.Style.LINE, Panel.Ink.FAINT, x, level(-shownDb));
            if (!Double.isNaN(limitDb)) {
                panel.series("limit " + Numbers.db(limitDb), Panel.Style.DASHED, Panel.Ink.LIMIT, x, level(-limitDb));
            }
            panel.json.put("aclr_db", shownDb);
        }
        return panel;
    }

    /** In dBFS, with the channel shaded. */
    Panel received(String id, String title, String caption, Spectrum spectrum) {
        double[] levels = levelsDb(spectrum, 1);
        double edge = profile.bandwidthHz() / 2 / unitHz;
        double topDb = topDb(levels, Double.isNaN(colourShiftDb) ? -10 : colourShiftDb - 10);
        return plot(id, title, caption, Panel.Ink.HEARD, levels)
                .axis("y", binLabel(spectrum), topDb - RANGE_DB - 10, topDb)
                .band(-edge, edge);
    }

    /** The script keeps the rows that came before. */
    Panel waterfall(String title, String caption, Spectrum spectrum) {
        Panel panel = withFrequency(Panel.of("waterfall", title, caption)).axis("y", Trends.TIME, 30, 0);
        Numbers.addSteps(panel.json.putArray("row"), levelsDb(spectrum, 1), 1);
        double powerDbfs = Decibels.ofPower(spectrum.power(new Spectrum.Band(0, profile.sampleRateHz())));
        if (Double.isNaN(colourShiftDb) && Double.isFinite(powerDbfs)) {
            colourShiftDb = powerDbfs > -60 && powerDbfs < 0 ? 0 : 10 * Math.rint(powerDbfs / 10) + 20;
        }
        double shiftDb = Double.isNaN(colourShiftDb) ? 0 : colourShiftDb;
        return panel.axis("colour", binLabel(spectrum), shiftDb - 80, shiftDb - 20);
    }

    private static double topDb(double[] levels, double leastDb) {
        return Math.max(leastDb, 10 * Math.ceil(Arrays.stream(levels).max().orElse(0) / 10));
    }

    private static String binLabel(Spectrum spectrum) {
        return "level, dBFS in " + Numbers.fixed(spectrum.binHz() / 1e3, spectrum.binHz() < 1e3 ? 3 : 1) + " kHz";
    }

    private Panel plot(String id, String title, String caption, Panel.Ink ink, double[] levels) {
        double span = profile.sampleRateHz() / unitHz;
        return withFrequency(Panel.of(id, title, caption))
                .series("", Panel.Style.LINE, ink, -span / 2, span / BINS, levels);
    }

    private Panel withFrequency(Panel panel) {
        double half = profile.sampleRateHz() / unitHz / 2;
        return panel.axis("x", axis, -half, half);
    }

    private static double[] level(double db) {
        return new double[] {db, db, Double.NaN, db, db};
    }

    private static double[] levelsDb(Spectrum spectrum, double reference) {
        double[] levels = new double[spectrum.size()];
        Arrays.setAll(levels, bin -> Math.max(FLOOR_DB, Decibels.ofPower(spectrum.power(bin) / reference)));
        return levels;
    }
}
