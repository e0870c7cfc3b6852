package lowcrest.dashboard;

import java.util.Arrays;
import java.util.List;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.modem.Mode;
import lowcrest.station.watch.PlanCopy;
import org.jspecify.annotations.Nullable;

/** Each subcarrier's SNR, with a frame's tree or loading drawn over it. */
final class ChannelPanel {
    static final String ID = "channel";
    static final String TITLE = "Channel";

    private static final double LEAST_DB = -10;
    private static final double MOST_DB = 40;

    /** What a frame did with the subcarriers, kept after its copy has gone back.
     *
     * @param snrDb of the channel that it came through; empty at a sender
     */
    record Plan(Mode mode, List<Integer> bits, List<Integer> leaves, List<Double> snrDb, double atS) {
        static Plan of(PlanCopy frame, boolean heard, double atS) {
            return new Plan(
                    frame.mode,
                    Arrays.stream(frame.bits).boxed().toList(),
                    frame.hasTree() ? frame.tree.widths() : List.of(),
                    heard
                            ? Arrays.stream(ChannelPanel.snrDb(frame.channel))
                                    .boxed()
                                    .toList()
                            : List.of(),
                    atS);
        }

        boolean isAdapted() {
            return mode.isLoaded() || !leaves.isEmpty();
        }
    }

    private ChannelPanel() {}

    /** Each subcarrier's SNR. One under the axis lies on it. */
    static double[] snrDb(ChannelState channel) {
        double[] snrDb = new double[channel.gain.length];
        Arrays.setAll(snrDb, k -> Math.max(LEAST_DB, Decibels.ofPower(channel.gain[k] / channel.noise[k])));
        return snrDb;
    }

    /**
     * A frame with no tree or loading of its own is shown with the last that there was, for as long as the trends reach back.
     *
     * @param latest the frame that goes with the SNR
     * @param held the last frame that had a tree or a loading
     */
    static Panel of(
            String title, String source, double[] snrDb, @Nullable Plan latest, @Nullable Plan held, double nowS) {
        boolean holds = held != null && nowS - held.atS < Trends.SPAN_S && (latest == null || !latest.isAdapted());
        Plan plan = holds ? held : latest;
        String caption = source
                + (latest == null
                        ? ""
                        : " The frame is " + latest.mode
                                + (latest.leaves.isEmpty() ? "." : "; its tree has " + leaves(latest)));
        String age = holds && plan != null ? ", " + Math.round(nowS - plan.atS) + " s ago" : "";
        if (holds && plan != null) {
            caption += plan.leaves.isEmpty()
                    ? " The last loading" + age + ", is drawn."
                    : " The last tree" + age + ", had " + leaves(plan);
        }
        Panel panel = Panel.of(ID, title, caption)
                .axis("x", "subcarrier, from the lowest", 0, snrDb.length)
                .axisAround("SNR, dB", snrDb, LEAST_DB, MOST_DB, 10);
        panel.json.withObjectProperty("x").put("whole", true);
        if (plan != null && plan.mode.isLoaded()) {
            double[] bits = plan.bits.stream().mapToDouble(Integer::doubleValue).toArray();
            panel.axis("y2", "loading, bits", 0, Modulation.MAX_BITS)
                    .series("loading" + age, Panel.Style.BARS, Panel.Ink.PLAN, 0, 1, bits)
                    .last("right", 1);
        }
        if (plan != null && !plan.leaves.isEmpty()) {
            drawTree(panel, plan.leaves, age);
        }
        if (holds && plan != null && !plan.snrDb.isEmpty()) {
            panel.series(
                    "SNR then",
                    Panel.Style.DASHED,
                    Panel.Ink.FAINT,
                    0.5,
                    1,
                    plan.snrDb.stream().mapToDouble(Double::doubleValue).toArray());
        }
        return panel.series("SNR", Panel.Style.LINE, Panel.Ink.HEARD, 0.5, 1, snrDb);
    }

    /** Every other leaf is shaded, and a line gives each one's depth unless the loading has that axis. */
    private static void drawTree(Panel panel, List<Integer> leaves, String age) {
        int subcarriers = leaves.stream().mapToInt(Integer::intValue).sum();
        double[] depths = new double[subcarriers];
        for (int leaf = 0, at = 0; leaf < leaves.size(); at += leaves.get(leaf++)) {
            int width = leaves.get(leaf);
            Arrays.fill(depths, at, at + width, Integer.numberOfTrailingZeros(subcarriers / width));
            if (leaf % 2 == 0) {
                panel.band(at, at + width);
            }
        }
        if (!panel.json.has("y2")) {
            panel.axis("y2", "leaf's depth", 0, Math.max(10, Integer.numberOfTrailingZeros(subcarriers)))
                    .series("tree" + age, Panel.Style.STEPS, Panel.Ink.PLAN, 0, 1, depths)
                    .last("right", 1);
        }
    }

    private static String leaves(Plan plan) {
        return plan.leaves.size() == 1 ? "one leaf." : plan.leaves.size() + " leaves, shaded in turn.";
    }
}
