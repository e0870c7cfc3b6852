package lowcrest.waveform.lapped;

/**
 * The prototype of an extended lapped transform with M channels, kM long for an overlap of k. It is a lattice of k/2 rotations
 * for each pair of polyphase components, which keeps the transform orthogonal whatever the angles (Malvar 1992). Those for
 * overlaps of 4 and 8 are quadratics in the phase, fitted for low sidelobes; an overlap of 2 has the sine window.
 */
public final class LappedWindow {
    private static final double[][] TWO = {{Math.PI / 2, -Math.PI / 2, 0}};
    private static final double[][] FOUR = {{1.3384, -0.8610, -0.5763}, {1.8460, -1.2213, 1.4955}};
    private static final double[][] EIGHT = {
        {1.5874, -1.0460, -0.3431}, {1.7508, -0.1424, 0.2821}, {-1.9161, 0.2161, 0.1404}, {-1.4118, -0.6702, 0.0228}
    };

    private LappedWindow() {}

    static boolean isOverlap(int overlap) {
        return overlap == 2 || overlap == 4 || overlap == 8;
    }

    /** Its energy is M. */
    public static float[] of(int overlap, int channels) {
        double[][] angles = overlap == 2 ? TWO : overlap == 4 ? FOUR : EIGHT;
        float[] window = new float[overlap * channels];
        for (int n = 0; n < channels / 2; n++) {
            double t = (n + 0.5) / channels;
            double[] a = new double[angles.length];
            double[] b = new double[angles.length];
            a[0] = 1;
            for (double[] c : angles) {
                double angleRad = c[0] + t * (c[1] + t * c[2]);
                for (int i = angles.length - 1; i >= 0; i--) {
                    double delayed = i == 0 ? 0 : b[i - 1];
                    b[i] = a[i] * Math.sin(angleRad) - delayed * Math.cos(angleRad);
                    a[i] = a[i] * Math.cos(angleRad) + delayed * Math.sin(angleRad);
                }
            }
            for (int i = 0; i < overlap; i++) {
                int at = i * channels + n;
                window[at] = (float) (i % 2 == 0 ? a[i / 2] : b[i / 2]);
                window[window.length - 1 - at] = window[at];
            }
        }
        return window;
    }
}
