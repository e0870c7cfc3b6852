package lowcrest.frame.sync;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** Reads the stream with the radio's faults undone: DC first, then IQ imbalance, then gain and carrier offset. */
public final class Tuner {
    /** The highest count of an 8-bit converter is just over this. */
    private static final float FULL_SCALE = 0.99f;

    /** A top is flat if so many samples come within this share of it. */
    private static final int FLAT_SAMPLES = 4;

    private static final float FLAT = 0.9999f;

    private final SampleHistory history;
    private final DcTracker dc;
    private final Mixer mixer = new Mixer();

    /** The frame's first sample, from which offsets count. */
    public long frameStart;

    public double carrierRadPerSample;
    public float gain = 1;
    /** The w of y = x + w·x*. */
    float imageRe;

    float imageIm;

    /** Whether to read the mirror image, as if I and Q were exchanged. */
    public boolean mirrored;

    private @Nullable ImpulseBlanker blanker;

    /** A tuner that also blanks impulses, which it tells by this profile's blocks. */
    public Tuner(Intake intake, Profile profile) {
        this(intake);
        blanker = new ImpulseBlanker(profile);
    }

    public Tuner(Intake intake) {
        history = intake.history;
        dc = intake.dc;
    }

    public void read(int offset, int count, Samples out) {
        read(offset, count, 0, 0, out);
    }

    /** Also undoes a further phase, which starts at {@code phaseRad} and moves by {@code radPerSample}. */
    public void read(int offset, int count, double phaseRad, double radPerSample, Samples out) {
        correct(offset, count, mirrored ? -1 : 1, out);
        if (blanker != null) {
            blanker.blank(out, count);
        }
        mixer.mix(out, 0, count, -(carrierRadPerSample * offset + phaseRad), -(carrierRadPerSample + radPerSample));
    }

    /**
     * Whether the receiver has clipped in this run: a sample is at the converter's full scale, or several share the highest value on a rail or
     * of the envelope, which noise would have told apart.
     */
    public boolean clips(int offset, int count) {
        Samples x = history.samples;
        int from = history.index(frameStart + offset);
        float rail = 0;
        for (int n = from; n < from + count; n++) {
            rail = Math.max(rail, Math.max(Math.abs(x.re[n]), Math.abs(x.im[n])));
        }
        float power = Arithmetic.peakPower(x, from, from + count);
        int atRail = 0;
        int atPeak = 0;
        for (int n = from; n < from + count; n++) {
            atRail += Math.max(Math.abs(x.re[n]), Math.abs(x.im[n])) > FLAT * rail ? 1 : 0;
            atPeak += x.power(n) > FLAT * power ? 1 : 0;
        }
        return (rail > FULL_SCALE && rail <= 1) || Math.max(atRail, atPeak) >= FLAT_SAMPLES;
    }

    /** The mirror image y*, tuned like y: what a change of w would add. */
    public void readImage(int offset, int count, Samples out) {
        correct(offset, count, -1, out);
        mixer.mix(out, 0, count, -carrierRadPerSample * offset, -carrierRadPerSample);
    }

    private void correct(int offset, int count, int signOfQ, Samples out) {
        float ii = gain * (1 + imageRe);
        float iq = gain * imageIm;
        float qi = signOfQ * iq;
        float qq = signOfQ * gain * (1 - imageRe);
        Arithmetic.affine(
                history.samples,
                history.index(frameStart + offset),
                ii,
                iq,
                qi,
                qq,
                -(ii * dc.re() + iq * dc.im()),
                -(qi * dc.re() + qq * dc.im()),
                out,
                0,
                count);
    }
}
