package lowcrest.frame.sync;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** Reads the stream with the radio's faults undone: DC first, then IQ imbalance, then gain and carrier offset. */
public final class Tuner {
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
