package lowcrest.modem;

import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import lowcrest.amplifier.DriveControl;
import lowcrest.amplifier.DriveTarget;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** A modulated frame to what the converter gets: crest reduction, back-off and predistortion. */
public final class Shaper {
    /** What to expect of a mode, from its calibration frame. */
    public record Expected(double backoffDb, double evmDb) {}

    /** Whether to measure ACLR and EVM where the drive's target does not need them. */
    public enum Metering {
        ON,
        OFF
    }

    private static final int CALIBRATION_SYMBOLS = 6144;
    /** The error that float arithmetic can still resolve. */
    private static final double LEAST_ERROR = 1e-7;

    private final Profile profile;
    private final DriveSettings settings;
    private final Metering metering;
    private final CrestStage crest;
    private final DriveControl control;
    private final Correlator sums = new Correlator();
    private final Samples ideal;
    private final Samples reduced;
    private final DriveControl.@Nullable Level[] levels = new DriveControl.Level[Mode.ALL.size()];
    private final @Nullable Expected[] expected = new Expected[Mode.ALL.size()];

    /** Calibrates every waveform with every modulation, and so refuses a target that cannot be met. */
    public Shaper(
            Profile profile,
            DriveSettings settings,
            Metering metering,
            List<WaveformChoice> waveforms,
            List<Modulation> modulations) {
        this.profile = profile;
        this.settings = settings;
        this.metering = metering;
        int maxSamples = FrameLayout.maxSamples(profile);
        control = settings.control(profile, metering == Metering.ON, maxSamples);
        crest = new CrestStage(profile, settings);
        ideal = new Samples(maxSamples);
        reduced = new Samples(settings.crest() == DriveSettings.Crest.OFF ? 0 : maxSamples);
        Framer framer = new Framer(profile);
        Modulator modulator = new Modulator(profile);
        OutgoingFrame frame = new OutgoingFrame(profile);
        for (WaveformChoice waveform : waveforms) {
            crest.check(waveform);
            for (Modulation modulation : modulations) {
                fillTypical(frame, waveform, modulation, framer);
                modulator.modulate(frame);
                calibrate(frame);
            }
        }
        if (settings.target().kind() == DriveTarget.Kind.ACLR) {
            // A probe is the shortest frame, so its edges leak the most. A limit that it cannot meet is refused too.
            frame.mode = Mode.of(waveforms.get(0).kind(), modulations.get(0), Code.NONE);
            frame.header.parameterBytes = 0;
            frame.header.payloadBytes = 0;
            framer.seal(frame);
            modulator.modulate(frame);
            control.calibrate(prepare(frame), frame.sampleCount(), frame.samples, frame.emission);
        }
    }

    public Expected expected(Mode mode) {
        return Objects.requireNonNull(expected[mode.uniform().index()], "mode was not calibrated");
    }

    /** Replaces the frame's samples by the drive, and fills in its emission. */
    public void shape(OutgoingFrame frame) {
        DriveControl.Level level =
                Objects.requireNonNull(levels[frame.mode.uniform().index()], "mode was not calibrated");
        control.drive(prepare(frame), frame.sampleCount(), level, frame.samples, frame.emission, !frame.isProbe());
        if (metering == Metering.ON) {
            measureError(frame);
        }
    }

    private Samples prepare(OutgoingFrame frame) {
        int count = frame.sampleCount();
        frame.samples.copyTo(0, ideal, 0, count);
        if (settings.crest() == DriveSettings.Crest.OFF) {
            return ideal;
        }
        ideal.copyTo(0, reduced, 0, count);
        crest.reduce(reduced, frame.layout.blocksStart(), frame.layout.blocks(), frame.mode.modulation());
        return reduced;
    }

    /** EVM over the payload's samples, against the ideal ones at the best single gain. Error beside the channel counts too. */
    private void measureError(OutgoingFrame frame) {
        double re = 0;
        double im = 0;
        double idealEnergy = Float.MIN_NORMAL;
        double emittedEnergy = 0;
        for (int segment = 1; segment < frame.layout.segments(); segment++) {
            int from = frame.layout.payloadStart(segment);
            int count = frame.layout.payloadBlocks(segment) * profile.blockSamples();
            sums.correlate(control.emitted(), from, ideal, from, count);
            re += sums.re();
            im += sums.im();
            idealEnergy += sums.energy(ideal, from, count);
            emittedEnergy += sums.energy(control.emitted(), from, count);
        }
        double wanted = (re * re + im * im) / idealEnergy;
        frame.emission.setError(wanted, Math.max(LEAST_ERROR * wanted, emittedEnergy - wanted));
    }

    /** Random data, planned for a channel with deep fades, which gives an adaptive waveform its higher peaks. */
    private void fillTypical(OutgoingFrame frame, WaveformChoice waveform, Modulation modulation, Framer framer) {
        float[] snr = new float[profile.subcarriers()];
        for (int k = 0; k < snr.length; k++) {
            snr[k] = (float) (100 * (1.02 + Math.cos(2 * Math.PI * 3 * k / snr.length)));
        }
        frame.mode = Mode.of(waveform.kind(), modulation, Code.NONE);
        frame.header.parameterBytes = waveform.planner().plan(snr, frame.parameters);
        frame.header.trainingSpacing = Framer.DEFAULT_TRAINING_SPACING;
        frame.header.payloadBytes =
                framer.capacityBytes(frame, Math.max(8, CALIBRATION_SYMBOLS / profile.subcarriers()));
        new SplittableRandom(1).nextBytes(frame.payload);
        framer.seal(frame);
    }

    /** The code does not change a signal's statistics, so modes that differ only in it share a level. */
    private void calibrate(OutgoingFrame frame) {
        DriveControl.Level level =
                control.calibrate(prepare(frame), frame.sampleCount(), frame.samples, frame.emission);
        measureError(frame);
        for (Code code : Code.values()) {
            int index = Mode.of(frame.mode.waveform(), frame.mode.modulation(), code)
                    .index();
            levels[index] = level;
            expected[index] = new Expected(frame.emission.backoffDb(), frame.emission.evmDb());
        }
    }
}
