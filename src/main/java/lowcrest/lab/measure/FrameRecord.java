package lowcrest.lab.measure;

/**
 * One frame of an experiment as it was heard. Figures that it did not get far enough for are NaN, and counts are 0.
 *
 * @param sample where it starts in the stream, or −1 if it was never found
 * @param firstSymbol its place among the symbols of all measured frames
 * @param idealPaprDb of the same frame as the modulator makes it
 */
public record FrameRecord(
        int index,
        Status status,
        long sample,
        int samples,
        double snrDb,
        double carrierOffsetHz,
        double powerDbfs,
        double paprDb,
        double idealPaprDb,
        double aclrDb,
        double evmDb,
        int rawBits,
        int rawErrors,
        int errors,
        long firstSymbol,
        int symbols) {
    /** How far a frame got. */
    public enum Status {
        MISSING,
        /** Its header was read, but samples were lost inside it or its parameters failed their check. */
        BROKEN,
        /** It was demodulated, and its bytes or its CRC are wrong. */
        BAD,
        GOOD;

        public boolean isMeasured() {
            return this == BAD || this == GOOD;
        }
    }

    static FrameRecord unmeasured(int index, Status status, long sample, int samples) {
        double none = Double.NaN;
        return new FrameRecord(index, status, sample, samples, none, none, none, none, none, none, none, 0, 0, 0, 0, 0);
    }
}
