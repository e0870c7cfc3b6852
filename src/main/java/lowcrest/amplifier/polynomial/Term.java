package lowcrest.amplifier.polynomial;

import lowcrest.fault.BadInput;

/** x[n − delay]·r[n − delay − lag]^power, where r is the amplitude of x over its polynomial's range. */
public record Term(int delay, int lag, int power) {
    /** No term looks further than this many samples either way. */
    public static final int MAX_REACH = 63;

    public static final int MAX_POWER = 10;

    /** The one that is x itself. */
    public static final Term PLAIN = new Term(0, 0, 0);

    public Term {
        if (Math.abs((long) delay) > MAX_REACH
                || Math.abs((long) delay + lag) > MAX_REACH
                || power < 0
                || power > MAX_POWER) {
            throw new BadInput(
                    "a term may reach " + MAX_REACH + " samples either way, with a power from 0 to " + MAX_POWER);
        }
    }

    /** What terms that differ only in their power have in common. */
    Term branch() {
        return new Term(delay, lag, 0);
    }
}
