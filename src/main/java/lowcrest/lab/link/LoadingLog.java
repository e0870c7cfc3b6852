package lowcrest.lab.link;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.coding.Loading;
import lowcrest.io.Units;
import lowcrest.modem.OutgoingFrame;
import lowcrest.report.HeatMap;
import lowcrest.report.Report;

/** Follows the bits that each subcarrier carries from frame to frame. */
final class LoadingLog {
    /** The figure shows this many frames from the start, and at most this many bands. */
    private static final int DRAWN_FRAMES = 400;

    private static final int DRAWN_BANDS = Loading.MAX_GROUPS;

    private final int subcarriers;
    private final byte[][] drawn;
    private final byte[] last;
    private long frames;
    private long loaded;
    private long changes;

    LoadingLog(int subcarriers) {
        this.subcarriers = subcarriers;
        last = new byte[Math.min(subcarriers, DRAWN_BANDS)];
        drawn = new byte[DRAWN_FRAMES][last.length];
    }

    /** The bits of each of its equal groups, lowest frequency first. */
    static String bits(Loading loading) {
        return IntStream.range(0, loading.groups())
                .mapToObj(group -> String.valueOf(Loading.bitsAt(loading.level(group))))
                .collect(Collectors.joining(" "));
    }

    void add(OutgoingFrame frame) {
        boolean isLoaded = frame.plan.mode.isLoaded();
        boolean changed = false;
        for (int band = 0; band < last.length; band++) {
            int bits = isLoaded
                    ? frame.plan.loading.bitsOn(band * subcarriers / last.length)
                    : frame.plan.mode.modulation().bits();
            if (frames < DRAWN_FRAMES) {
                drawn[(int) frames][band] = (byte) bits;
            }
            if (isLoaded) {
                changed |= last[band] != bits;
                last[band] = (byte) bits;
            }
        }
        changes += changed && loaded > 0 ? 1 : 0;
        loaded += isLoaded ? 1 : 0;
        frames++;
    }

    void describe(Report report) {
        report.value("frames_loaded", loaded).value("loading_changes", changes);
        if (loaded == 0) {
            return;
        }
        report.line(
                "loading", "in " + Units.count(loaded, "frame") + "; its bits changed " + Units.count(changes, "time"));
        double[][] map = new double[last.length][(int) Math.min(frames, DRAWN_FRAMES)];
        for (int band = 0; band < map.length; band++) {
            for (int frame = 0; frame < map[band].length; frame++) {
                map[band][frame] = drawn[frame][band];
            }
        }
        int width = subcarriers / last.length;
        report.figure(new HeatMap(
                frames > DRAWN_FRAMES ? "The loading of the first " + DRAWN_FRAMES + " frames" : "The loading",
                "frame",
                (width == 1 ? "subcarrier" : "band of " + width + " subcarriers") + ", from the lowest frequency",
                "bits",
                map));
    }
}
