package lowcrest.frame;

/** Arithmetic on phases. */
final class Angles {
    private Angles() {}

    /** The same angle within ±π. */
    static double wrap(double rad) {
        return rad - 2 * Math.PI * Math.rint(rad / (2 * Math.PI));
    }
}
