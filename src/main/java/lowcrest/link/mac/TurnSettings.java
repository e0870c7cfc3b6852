package lowcrest.link.mac;

import lowcrest.fault.BadInput;

/**
 * How a tunnel's node shares the air.
 *
 * @param simultaneous whether each direction has a frequency of its own, so that nobody waits
 * @param turnaroundS how long a node leaves the other to stop transmitting and start listening
 * @param leadInS the silence that the radio starts each burst with, which counts toward that
 * @param burstS the longest that a turn carries data
 */
public record TurnSettings(boolean simultaneous, double turnaroundS, double leadInS, double burstS) {
    /** A HackRF at 8 MS/s pads a burst by up to 18 ms. */
    public static final double USUAL_TURNAROUND_S = 0.02;

    public static final double USUAL_BURST_S = 0.2;

    public TurnSettings {
        // Both nodes' turns must pass before either takes the other for lost.
        if (!(turnaroundS >= 0 && turnaroundS <= 0.25)) {
            throw new BadInput("a tunnel's turnaround must be from 0 to 250 ms, got " + turnaroundS
                    + " s; milliseconds are written 20ms");
        }
        if (!(burstS >= 0.01 && burstS <= 0.8)) {
            throw new BadInput(
                    "a tunnel's burst must be from 10 to 800 ms, got " + burstS + " s; milliseconds are written 200ms");
        }
    }

    public TurnSettings withLeadIn(double seconds) {
        return new TurnSettings(simultaneous, turnaroundS, seconds, burstS);
    }
}
