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
    /** A frame with a payload, and whether it arrived. */
    record Frame(double startS, double endS, Mode mode, int bytes, boolean arrived) {
        double rateBps() {
            return 8 * bytes / (endS - startS);
        }
    }
}
