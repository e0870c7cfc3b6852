package lowcrest.lab.goodput;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * How a link meets a drop in SNR that lasts for the middle third of a run. Frames are counted from the first that can know of
 * each change, and are the most over the seeds; −1 if it never happened.
 *
 * @param framesToFlow until one arrives during the drop
 * @param framesToRecover after it, until one arrives with most of the rate that the same run has at that time with no drop
 */
public record Recovery(int framesToFlow, int framesToRecover) {
    private static final double RECOVERED_SHARE = 0.85;

    /** @param steady the same run with no drop */
    static Recovery of(Trial dropped, Trial steady, double seconds, double feedbackDelayS) {
        return new Recovery(
                count(dropped, seconds / 3, 2 * seconds / 3, feedbackDelayS, frame -> true),
                count(
                        dropped,
                        2 * seconds / 3,
                        seconds,
                        feedbackDelayS,
                        frame -> !frame.increment()
                                && frame.rateBps() >= RECOVERED_SHARE * rateAt(steady, frame.startS())));
    }

    Recovery worse(Recovery other) {
        return new Recovery(worse(framesToFlow, other.framesToFlow), worse(framesToRecover, other.framesToRecover));
    }

    private static int worse(int a, int b) {
        return a < 0 || b < 0 ? -1 : Math.max(a, b);
    }

    private static int count(Trial trial, double fromS, double toS, double delayS, Predicate<Trial.Frame> enough) {
        List<Trial.Frame> frames = trial.frames().stream()
                .filter(frame -> frame.startS() >= fromS && frame.startS() < toS)
                .toList();
        int count = 0;
        for (Trial.Frame frame : frames) {
            if (frame.startS() >= frames.get(0).endS() + delayS) {
                count++;
                if (frame.arrived() && enough.test(frame)) {
                    return count;
                }
            }
        }
        return -1;
    }

    private static double rateAt(Trial trial, double timeS) {
        return trial.frames().stream()
                .filter(frame -> !frame.increment())
                .min(Comparator.comparingDouble(frame -> Math.abs(frame.startS() - timeS)))
                .orElseThrow()
                .rateBps();
    }
}
