package lowcrest.dashboard;

import java.util.Arrays;
import java.util.List;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.modem.Mode;
import lowcrest.station.watch.FrameCopy;
import org.jspecify.annotations.Nullable;

/** Each subcarrier's SNR, with a frame's tree or loading drawn over it. */
final class ChannelPanel {
    static final String ID = "channel";
    static final String TITLE = "Channel";

    private static final double LEAST_DB = -10;
    private static final double MOST_DB = 40;

    /** What a frame did with the subcarriers, kept after its copy has gone back. */
    record Plan(Mode mode, List<Integer> bits, List<Integer> leaves) {
        static Plan of(FrameCopy frame) {
            return new Plan(
                    frame.mode,
                    Arrays.stream(frame.bits).boxed().toList(),
                    frame.hasTree() ? frame.tree.widths() : List.of());
        }
    }

    private ChannelPanel() {}

    static Panel of(String title, String source, ChannelState channel, @Nullable Plan plan) {
        // An SNR under the axis lies on it.
        double[] snrDb = new double[channel.gain.length];
        Arrays.setAll(snrDb, k -> Math.max(LEAST_DB, Decibels.ofPower(channel.gain[k] / channel.noise[k])));
        Panel panel = Panel.of(ID, title, source + (plan == null ? "" : " " + describe(plan)))
                .axis("x", "subcarrier, from the lowest frequency", 0, snrDb.length)
                .axisAround("SNR, dB", snrDb, LEAST_DB, MOST_DB, 10);
        if (plan != null && plan.mode.isLoaded()) {
            double[] bits = plan.bits.stream().mapToDouble(Integer::doubleValue).toArray();
            panel.axis("y2", "bits", 0, Modulation.MAX_BITS)
                    .series("loading, bits", Panel.Style.BARS, Panel.Ink.PLAN, 0, 1, bits)
                    .last("right", 1);
        }
        if (plan != null && !plan.leaves.isEmpty()) {
            drawTree(panel, plan.leaves);
        }
        return panel.series("SNR", Panel.Style.LINE, Panel.Ink.HEARD, 0.5, 1, snrDb);
    }

    /** Every other leaf is shaded, and a line gives each one's depth unless the loading has that axis. */
    private static void drawTree(Panel panel, List<Integer> leaves) {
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
            panel.axis("y2", "depth", 0, Math.max(10, Integer.numberOfTrailingZeros(subcarriers)))
                    .series("leaf's depth in the tree", Panel.Style.STEPS, Panel.Ink.PLAN, 0, 1, depths)
                    .last("right", 1);
        }
    }

    private static String describe(Plan plan) {
        int leaves = plan.leaves.size();
        return "The frame is " + plan.mode
                + (leaves > 0
                        ? "; its tree has " + (leaves == 1 ? "one leaf." : leaves + " leaves, shaded in turn.")
                        : plan.mode.isLoaded() ? "." : ", which has no tree or loading.");
    }
}
