package lowcrest.dsp;

/**
 * Chooses between the vector kernels and their scalar twins. Vector types stay in classes named {@code Vector...}, which
 * are never loaded without the module. A vector kernel returns how far it got, and its twin finishes the rest.
 */
public final class Simd {
    public static final boolean ENABLED =
            ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent() && VectorLanes.fuses();

    /** No kernel uses more float lanes than this. */
    public static final int MAX_LANES = 8;

    private Simd() {}

    /** a·b + c, rounded as the vector kernels round it. Without the instruction, {@link Math#fma} is very slow. */
    public static float mulAdd(float a, float b, float c) {
        return ENABLED ? Math.fma(a, b, c) : a * b + c;
    }
}
