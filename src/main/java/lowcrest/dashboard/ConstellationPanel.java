package lowcrest.dashboard;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Samples;
import lowcrest.station.watch.FrameCopy;

/** Equalised symbols. */
final class ConstellationPanel {
    static final String ID = "constellation";
    static final String TITLE = "Constellation, received";

    private static final int MOST_POINTS = 1500;
    private static final double REACH = 1.6;

    private ConstellationPanel() {}

    /** A loaded frame mixes constellations and powers, so only its commonest one is shown, at unit power. */
    static Panel of(FrameCopy frame) {
        int subcarriers = frame.plan.bits.length;
        int[] users = new int[Modulation.MAX_BITS + 1];
        Arrays.stream(frame.plan.bits).forEach(bits -> users[bits]++);
        Modulation shown = Arrays.stream(Modulation.values())
                .max(Comparator.comparingInt(modulation -> users[modulation.bits()]))
                .orElseThrow();
        int[] picked = IntStream.range(0, frame.symbols.count)
                .filter(n -> frame.plan.bits[n % subcarriers] == shown.bits())
                .limit(MOST_POINTS)
                .toArray();
        String caption = Numbers.count(picked.length) + " equalised symbols of one frame, " + frame.plan.mode
                + (frame.plan.mode.isLoaded()
                        ? ": its " + users[shown.bits()] + " subcarriers of " + shown.label() + ", at unit power."
                        : ".");
        return plot(caption, frame.symbols.samples, picked, n -> 1 / Math.sqrt(frame.plan.power[n % subcarriers]));
    }

    static Panel of(String caption, Samples symbols) {
        return plot(
                caption,
                symbols,
                IntStream.range(0, Math.min(MOST_POINTS, symbols.capacity())).toArray(),
                n -> 1);
    }

    private static Panel plot(String caption, Samples symbols, int[] picked, IntToDoubleFunction gain) {
        double[] i = Arrays.stream(picked)
                .mapToDouble(n -> symbols.re[n] * gain.applyAsDouble(n))
                .toArray();
        double[] q = Arrays.stream(picked)
                .mapToDouble(n -> symbols.im[n] * gain.applyAsDouble(n))
                .toArray();
        long outside = IntStream.range(0, picked.length)
                .filter(n -> !(Math.abs(i[n]) <= REACH && Math.abs(q[n]) <= REACH))
                .count();
        return Panel.of(ID, TITLE, caption + (outside == 0 ? "" : " Off the plot: " + outside + "."))
                .axis("x", "I", -REACH, REACH)
                .axis("y", "Q", -REACH, REACH)
                .flag("square")
                .series("", Panel.Style.DOTS, Panel.Ink.HEARD, i, q);
    }
}
