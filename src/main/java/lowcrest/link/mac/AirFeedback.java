package lowcrest.link.mac;

import lowcrest.fault.BadInput;

/**
 * Feedback over the radios themselves.
 *
 * @param takesTurns false when it has a frequency of its own, on full-duplex radios
 * @param turnaroundS how long a node leaves the other to stop transmitting and start listening
 * @param burstS the longest that the sender goes on before it listens
 */
public record AirFeedback(boolean takesTurns, double turnaroundS, double burstS) {
    public static final double USUAL_TURNAROUND_S = 0.06;
    public static final double MOST_TURNAROUND_S = 1;
    public static final double USUAL_BURST_S = 1.2;

    public AirFeedback {
        if (!(turnaroundS >= 0 && turnaroundS <= MOST_TURNAROUND_S)) {
            throw new BadInput(
                    "the turnaround must be from 0 to 1 s, got " + turnaroundS + " s; milliseconds are written 60ms");
        }
        if (!(burstS >= 0.01 && burstS <= 2)) {
            throw new BadInput("a burst must be from 10 ms to 2 s, got " + burstS + " s");
        }
    }

    /** Returns how long to wait before transmitting. The silence that a radio starts its burst with counts toward the turnaround. */
    double waitS(double leadInS) {
        return Math.max(0, turnaroundS - leadInS);
    }
}
