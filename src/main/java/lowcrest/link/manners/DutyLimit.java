package lowcrest.link.manners;

import java.util.OptionalDouble;
import java.util.stream.IntStream;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;

/**
 * The most that a transmitter may be on.
 *
 * @param share of any window
 * @param windowS empty leaves the window to be chosen
 */
public record DutyLimit(double share, OptionalDouble windowS) {
    private static final int HOUR_S = 3600;
    private static final int SHORTEST_USUAL_S = 10;

    public DutyLimit {
        if (!(share > 0 && share < 1)) {
            throw new BadInput("a duty cycle must be above 0 and under 100%, got " + Units.percent(share)
                    + "; a tenth is written 10%");
        } else if (windowS.isPresent() && !(windowS.getAsDouble() >= 1 && windowS.getAsDouble() <= HOUR_S)) {
            throw new BadInput("a duty cycle's window must be from 1 s to 3600 s, got " + windowS.getAsDouble() + " s");
        }
    }

    /**
     * Returns the window that was given, or else the shortest that divides an hour into whole tens of seconds and is roomy. The share
     * then holds over an hour too. A window that cannot hold the least is refused.
     *
     * @param leastS the keyed time that a window must allow
     * @param roomyS what it should allow
     */
    double windowFor(double leastS, double roomyS) {
        double window = windowS.orElse(IntStream.iterate(SHORTEST_USUAL_S, s -> s <= HOUR_S, s -> s + SHORTEST_USUAL_S)
                .filter(s -> HOUR_S % s == 0 && share * s >= Math.max(leastS, roomyS))
                .findFirst()
                .orElse(HOUR_S));
        if (share * window < leastS) {
            throw tooTight(window, leastS);
        }
        return window;
    }

    BadInput tooTight(double window, double neededS) {
        return new BadInput("`duty-cycle` " + Units.percent(share) + " allows " + Units.time(share * window) + " in "
                + Units.format("%.0f s", window)
                + ", and one burst needs " + Units.time(neededS)
                + " with the radio's padding and any Morse; allow a larger share"
                + (window < HOUR_S ? ", or a longer window" : ""));
    }
}
