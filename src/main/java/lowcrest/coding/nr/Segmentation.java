package lowcrest.coding.nr;

/**
 * How a payload is cut into equal codewords, and where their bits lie in the one endless stream that is sent (TS 38.212, clauses
 * 5.2.2 and 5.4.2.1). A codeword's circular buffer is its data, less the hidden columns and the zeros that shorten it, and then its
 * parity. The stream takes {@link #RUN} bits from each buffer in turn, so wherever it is cut, all codewords have the same rate. It is reused.
 */
final class Segmentation {
    static final int RUN = 32;

    BaseGraph graph = BaseGraph.FIRST;
    int codewords;

    /** Of each codeword. */
    int dataBits;

    /** The lifting size, Z. */
    int size;

    final int[] shift = new int[BaseGraph.MAX_EDGES];

    /** For a payload of so many bits, whose first sending has {@code firstBits}. */
    void set(int payloadBits, int firstBits) {
        double rate = (double) payloadBits / firstBits;
        boolean second = payloadBits <= 292 || rate < 0.32 || (payloadBits <= 3840 && rate <= 0.67);
        graph = second ? BaseGraph.SECOND : BaseGraph.FIRST;
        codewords = ceilDiv(payloadBits, graph.dataColumns * BaseGraph.MAX_LIFTING);
        dataBits = ceilDiv(payloadBits, codewords);
        int filled = !second || dataBits > 640 ? graph.dataColumns : dataBits > 560 ? 9 : dataBits > 192 ? 8 : 6;
        size = BaseGraph.lifting(ceilDiv(dataBits, filled));
        graph.lift(size, shift);
    }

    int hiddenBits() {
        return BaseGraph.HIDDEN_COLUMNS * size;
    }

    /** Where the parity starts in a whole codeword. */
    int parityStart() {
        return graph.dataColumns * size;
    }

    /** The data bits at the start of a circular buffer. */
    int sentDataBits() {
        return dataBits - hiddenBits();
    }

    int bufferBits() {
        return sentDataBits() + graph.rows * size;
    }

    /** The rows whose parity is among the first so many bits of the stream. */
    int rows(int streamBits) {
        int parity = RUN * ceilDiv(streamBits, RUN * codewords) - sentDataBits();
        return Math.max(BaseGraph.CORE_ROWS, Math.min(graph.rows, ceilDiv(parity, size)));
    }

    /** From one run of a codeword to its next, in the stream. */
    int stride() {
        return RUN * codewords;
    }

    private static int ceilDiv(int a, int b) {
        return (a + b - 1) / b;
    }
}
