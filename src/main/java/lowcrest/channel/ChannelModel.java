package lowcrest.channel;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;

/** The paths of a channel, whose powers add up to 1. {@link Multipath} scales them to unit gain in a signal's band. */
public final class ChannelModel {
    public static final ChannelModel AWGN =
            ofTaps(new double[] {1}, new double[] {0}).withoutFading();
    public static final ChannelModel RAYLEIGH = fading(new double[] {0}, new double[] {0});

    /** The three LTE profiles, from 3GPP TS 36.101, annex B.2: delays in nanoseconds and powers in decibels. */
    public static final ChannelModel EPA =
            fading(new double[] {0, 30, 70, 90, 110, 190, 410}, new double[] {0, -1, -2, -3, -8, -17.2, -20.8});

    public static final ChannelModel EVA = fading(
            new double[] {0, 30, 150, 310, 370, 710, 1090, 1730, 2510},
            new double[] {0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9});
    public static final ChannelModel ETU = fading(
            new double[] {0, 50, 120, 200, 230, 500, 1600, 2300, 5000}, new double[] {-1, -1, -1, 0, 0, 0, -3, -5, -7});

    /** The example in Table I of Chafii et al. (2018), with one deep fade at the band's edges. */
    public static final ChannelModel CHAFII =
            ofTaps(new double[] {-0.3699, -0.4053, -0.0834, 0.1587}, new double[] {-0.5782, -0.5750, -0.0406, -0.0156});

    /** A path comes {@code delayS} plus {@code delayChips} late. */
    record Ray(double delayS, int delayChips, double re, double im) {
        /** Of {@code delayS}; a whole number where only rounding keeps it from being one. */
        double delaySamples(double sampleRateHz) {
            double samples = delayS * sampleRateHz;
            return Math.abs(samples - Math.rint(samples)) < 1e-9 ? Math.rint(samples) : samples;
        }

        double amplitude() {
            return Math.hypot(re, im);
        }
    }

    private final List<Ray> rays;
    private final boolean fadesAtRest;
    private final boolean fadesWhenMoving;

    private final @Nullable ChannelHistory history;

    /** Each ray's gain is its tap's at the time. */
    private ChannelModel(ChannelHistory history) {
        this.history = history;
        rays = IntStream.range(0, history.tapCount())
                .mapToObj(n -> new Ray(n * history.tapSpacingS, 0, 1, 0))
                .toList();
        fadesAtRest = false;
        fadesWhenMoving = false;
    }

    private ChannelModel(List<Ray> rays, boolean fadesAtRest, boolean fadesWhenMoving) {
        history = null;
        double largest = rays.stream().mapToDouble(Ray::amplitude).max().orElse(0);
        double norm = largest
                * Math.sqrt(rays.stream()
                        .mapToDouble(ray -> Math.pow(ray.amplitude() / largest, 2))
                        .sum());
        if (!(norm > 0 && Double.isFinite(norm))) {
            throw new BadInput("a channel needs finite taps that are not all zero");
        }
        this.rays = rays.stream()
                .filter(ray -> ray.amplitude() > 0)
                .map(ray -> new Ray(ray.delayS, ray.delayChips, ray.re / norm, ray.im / norm))
                .toList();
        this.fadesAtRest = fadesAtRest;
        this.fadesWhenMoving = fadesWhenMoving;
    }

    /** Taps one chip apart. They stay as given, unless there is Doppler: then each fades about its own power. */
    static ChannelModel ofTaps(double[] re, double[] im) {
        List<Ray> rays = IntStream.range(0, re.length)
                .mapToObj(n -> new Ray(0, n, re[n], im[n]))
                .toList();
        return new ChannelModel(rays, /* fadesAtRest= */ false, /* fadesWhenMoving= */ true);
    }

    /** A saved channel, which moves as it did and takes no Doppler. */
    public static ChannelModel replaying(ChannelHistory history) {
        return new ChannelModel(history);
    }

    public Optional<ChannelHistory> history() {
        return Optional.ofNullable(history);
    }

    /** So many fading paths of equal power, one chip apart. Sweeps fade even a single one over the whole band. */
    public static ChannelModel rayleigh(int paths) {
        List<Ray> rays =
                IntStream.range(0, paths).mapToObj(n -> new Ray(0, n, 1, 0)).toList();
        return new ChannelModel(rays, /* fadesAtRest= */ true, /* fadesWhenMoving= */ true);
    }

    /** The same paths, each fixed at its mean power, and real. */
    public ChannelModel withoutFading() {
        return new ChannelModel(rays, /* fadesAtRest= */ false, /* fadesWhenMoving= */ false);
    }

    public boolean hasPathsBetweenSamples(double sampleRateHz) {
        return rays.stream()
                .mapToDouble(ray -> ray.delaySamples(sampleRateHz))
                .anyMatch(delay -> delay != Math.rint(delay));
    }

    static ChannelModel fading(double[] delaysNs, double[] powersDb) {
        List<Ray> rays = IntStream.range(0, delaysNs.length)
                .mapToObj(n -> new Ray(delaysNs[n] * 1e-9, 0, Decibels.toAmplitude(powersDb[n]), 0))
                .toList();
        return new ChannelModel(rays, /* fadesAtRest= */ true, /* fadesWhenMoving= */ true);
    }

    public boolean fades(double dopplerHz) {
        return dopplerHz > 0 ? fadesWhenMoving : fadesAtRest;
    }

    List<Ray> rays() {
        return rays;
    }
}
