package lowcrest.frame;

/** Arithmetic on phases. */
public final class Angles {
    private Angles() {}

    /** The same angle within ±π. */
    public static double wrap(double rad) {
        return rad - 2 * Math.PI * Math.rint(rad / (2 * Math.PI));
    }
}
