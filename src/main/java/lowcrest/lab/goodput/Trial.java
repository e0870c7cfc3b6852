package lowcrest.lab.goodput;

import java.util.List;
import lowcrest.modem.Mode;

/**
 * One link's run, with more to send than it has time for.
 *
 * @param goodputBps a file's bits delivered, over the whole time
 * @param aclrDb measured on the samples that left the amplifier
 * @param worstAclrDb the same for the worst single frame
 */
record Trial(double goodputBps, double aclrDb, double worstAclrDb, double backoffDb, List<Frame> frames) {
    /** The rate of the payloads that arrived, among the frames that started from this time on. */
    double arrivingBps(double fromS) {
        List<Frame> late =
                frames.stream().filter(frame -> frame.startS >= fromS).toList();
        return late.isEmpty()
                ? 0
                : 8.0
                        * late.stream()
                                .filter(Frame::arrived)
                                .mapToInt(Frame::bytes)
                                .sum()
                        / (late.get(late.size() - 1).endS - late.get(0).startS);
    }

    /** A frame with a payload, and whether it arrived. */
    record Frame(double startS, double endS, Mode mode, int bytes, boolean increment, boolean arrived) {
        double rateBps() {
            return 8 * bytes / (endS - startS);
        }
    }
}
