package lowcrest.lab.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformChoice;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Profile;

/**
 * How a waveform divides the band on one draw of a channel, which it knows.
 *
 * @param gainsDb each subcarrier's, against the best one's, lowest frequency first
 */
public record BandPlan(List<Double> gainsDb, List<Leaf> leaves) {
    /**
     * One band.
     *
     * @param inBand the share of its symbols' energy that lies on its own subcarriers, measured on the modulated samples
     */
    public record Leaf(int first, int width, double inBand) {}

    private static final String SUBCARRIER = "subcarrier, from the lowest frequency";

    public static BandPlan of(IdealSetup setup, WaveformChoice choice) {
        Profile profile = setup.profile();
        int subcarriers = profile.subcarriers();

        BlockSource source = new BlockSource(profile, new Scheme(choice.kind().name(), choice, Modulation.QPSK), 1);
        source.plan(setup.firstDraw());

        BlockModem modem = new BlockModem(profile);
        Correlator sums = new Correlator();
        Samples block = new Samples(profile.blockSamples() + profile.crossfadeSamples());
        Samples spectrum = new Samples(subcarriers);
        List<Leaf> leaves = new ArrayList<>();
        for (int first = 0; first < subcarriers; first += source.waveform.bandAt(first)) {
            int width = source.waveform.bandAt(first);
            // A leaf's symbols are shifts of one pulse, so the first stands for all.
            source.symbols.clear(0, source.symbolCount());
            source.symbols.re[first] = 1;
            source.waveform.modulate(source.symbols, 1, block, 0);
            modem.analyse(block, 0, spectrum);
            leaves.add(new Leaf(
                    first, width, sums.energy(spectrum, first, width) / sums.energy(spectrum, 0, subcarriers)));
        }
        double[] powers = setup.gains();
        double best = Arrays.stream(powers).max().orElseThrow();
        return new BandPlan(
                Arrays.stream(powers)
                        .mapToObj(power -> Decibels.ofPower(power / best))
                        .toList(),
                leaves);
    }

    public List<Integer> widths() {
        return leaves.stream().map(Leaf::width).toList();
    }

    /** The mean over all symbols of {@link Leaf#inBand}. */
    public double inBand() {
        return leaves.stream().mapToDouble(leaf -> leaf.inBand * leaf.width).sum() / gainsDb.size();
    }

    /** The gains, with a mark where each leaf starts, and the threshold of attenuation if there is one. */
    public Figure gainPlot(String title, OptionalDouble alphaDb) {
        Curve edges = Curve.of(
                "first subcarrier of a leaf", Style.MARKS, leaves, Leaf::first, leaf -> gainsDb.get(leaf.first));
        Figure figure = new Figure(title, SUBCARRIER, "gain against the best, dB")
                .with(Curve.of("channel", Style.LINE, gainsDb.size(), k -> Point.of(k, gainsDb.get(k))), edges);
        alphaDb.ifPresent(db -> figure.with(Curve.theory("α", 0, gainsDb.size() - 1, k -> db)));
        return figure;
    }

    public static Figure widthPlot(String title, List<Curve> widths) {
        return new Figure(title, SUBCARRIER, "width of the leaf, subcarriers").with(widths);
    }

    /** The width of each subcarrier's leaf. */
    public Curve widthTrace(String label) {
        List<Point> values = new ArrayList<>();
        leaves.forEach(leaf -> values.add(Point.of(leaf.first, leaf.width)));
        values.add(Point.of(gainsDb.size(), leaves.get(leaves.size() - 1).width));
        return new Curve(label, Style.STEPS, values);
    }
}
