package lowcrest.modem.drive;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.BandLimitedPredistorter;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.CrestReducer;
import lowcrest.amplifier.Emission;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.amplifier.Predistorter;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.amplifier.drive.DriveScorer;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.fault.BadInput;
import lowcrest.modem.CarrierClipping;
import lowcrest.modem.Clipping;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;

/**
 * What the transmitter knows of its amplifier, and what it does about it.
 *
 * @param clipDb the crest reducer's level over the mean power; empty leaves it to the link's policy, or the modulation
 * @param toleranceDb how far the amplifier's saturation may be from its model, either way, with an ACLR limit still held
 * @param extrapolated whether the model is used under other conditions than it was fitted under
 * @param realTime whether a radio waits for the samples, so that most frames are scored on a sketch of a large model
 */
public record DriveSettings(
        Amplifier amplifier,
        boolean predistort,
        Crest crest,
        OptionalDouble clipDb,
        DriveTarget target,
        double toleranceDb,
        Converter converter,
        boolean extrapolated,
        boolean realTime) {
    /** The tolerance wherever samples leave lowcrest. */
    public static final double USUAL_TOLERANCE_DB = 1;

    /** Cancelling peaks one by one does not settle under the preamble's own. */
    static final int LEAST_CLIP_DB = 3;

    /** The predistorted drive stays within this many bandwidths of the centre, where every radio's filter is still flat. */
    private static final double DRIVE_HALF_WIDTH = 1.6;

    /** How peaks are lowered. */
    public enum Crest {
        OFF,
        /** One at a time, on any waveform. */
        PEAKS,
        /** As in the papers: one clip of each block, and an ideal filter. */
        BLOCKS
    }

    /** No amplifier, at −12 dBFS, which OFDM's peaks pass once in ten million samples. */
    public static final DriveSettings LINEAR =
            new DriveSettings(Amplifier.NONE, false, Crest.OFF, OptionalDouble.empty(), DriveTarget.backoff(12));

    public DriveSettings {
        int leastDb = crest == Crest.BLOCKS ? 0 : LEAST_CLIP_DB;
        if (clipDb.isPresent() && !(clipDb.getAsDouble() >= leastDb && clipDb.getAsDouble() <= 20)) {
            throw new BadInput(
                    "the clip level must be from 3 to 20 dB, or from 0 with `cfr` block; got " + clipDb.getAsDouble());
        } else if (!(toleranceDb >= 0 && toleranceDb <= 20)) {
            throw new BadInput("the tolerance must be from 0 to 20 dB, got " + toleranceDb);
        }
    }

    /** For a model that is exact, behind an ideal converter. */
    public DriveSettings(
            Amplifier amplifier, boolean predistort, Crest crest, OptionalDouble clipDb, DriveTarget target) {
        this(amplifier, predistort, crest, clipDb, target, 0, Converter.IDEAL, false, false);
    }

    public DriveSettings withConverter(Converter other) {
        return new DriveSettings(
                amplifier, predistort, crest, clipDb, target, toleranceDb, other, extrapolated, realTime);
    }

    public DriveSettings withAmplifier(Amplifier other) {
        return new DriveSettings(
                other, predistort, crest, clipDb, target, toleranceDb, converter, extrapolated, realTime);
    }

    public DriveSettings forRadio(Converter own) {
        return new DriveSettings(amplifier, predistort, crest, clipDb, target, toleranceDb, own, extrapolated, true);
    }

    public DriveSettings withToleranceDb(double db) {
        return new DriveSettings(amplifier, predistort, crest, clipDb, target, db, converter, extrapolated, realTime);
    }

    public DriveSettings withClipDb(double db) {
        OptionalDouble level = OptionalDouble.of(db);
        return new DriveSettings(
                amplifier, predistort, crest, level, target, toleranceDb, converter, extrapolated, realTime);
    }

    /** The same limits, kept by other means. */
    public DriveSettings withMeans(boolean predistorted, Crest reduction) {
        return new DriveSettings(
                amplifier, predistorted, reduction, clipDb, target, toleranceDb, converter, extrapolated, realTime);
    }

    /** The same, with its figures marked as extrapolated if {@code outside} says that the model does not cover this use. */
    public DriveSettings extrapolatedIf(boolean outside) {
        boolean marked = extrapolated || outside;
        return new DriveSettings(
                amplifier, predistort, crest, clipDb, target, toleranceDb, converter, marked, realTime);
    }

    /** What the figures of this emission rest on. */
    public EmissionBasis basis(Emission emission) {
        return basis(emission.driveDbfs());
    }

    /** The same where only the output back-off is known. The drive is taken to be as strong as the output. */
    public EmissionBasis basisAt(double backoffDb) {
        return basis(2 * Decibels.ofPower(amplifier.saturationAmplitude()) - backoffDb);
    }

    private EmissionBasis basis(double driveDbfs) {
        if (amplifier.equals(Amplifier.NONE)) {
            return EmissionBasis.DIGITAL;
        } else if (amplifier.isLearning()) {
            return EmissionBasis.LEARNT;
        }
        return extrapolated || !(Double.isNaN(driveDbfs) || amplifier.coversDrive(driveDbfs))
                ? EmissionBasis.EXTRAPOLATED
                : EmissionBasis.MODELLED;
    }

    /** A new stage from the wanted output to the drive, for one thread. Without predistortion it only holds the drive's peaks. */
    public Predistorter predistorter(Profile profile) {
        double peak = Math.min(amplifier.maxDrive(), predistort || isLimit() ? converter.peak() : 1);
        if (!predistort) {
            return Predistorter.NONE.within(peak);
        }
        Predistorter inverse = running().predistorter();
        return converter.reconstructs()
                ? new BandLimitedPredistorter(
                        inverse,
                        Math.min(converter.passband(), DRIVE_HALF_WIDTH / profile.oversample()),
                        peak,
                        new CrestReducer(profile.oversample()))
                : inverse.within(peak);
    }

    /**
     * A control that drives to this target.
     *
     * @param metered whether to measure ACLR where the target does not need it
     * @param emitted takes the amplifier's output, and must hold the longest frame
     */
    public DriveControl control(Profile profile, boolean metered, Samples emitted) {
        boolean measuresLeakage = isLimit() || (metered && profile.oversample() >= LeakageMeter.MIN_OVERSAMPLE);
        Optional<Amplifier> sketch = realTime ? running().sketch() : Optional.empty();
        DriveScorer scorer = new DriveScorer(
                amplifier, sketch, converter, toleranceDb, profile.oversample(), measuresLeakage, emitted);
        return new DriveControl(amplifier.saturationAmplitude(), predistorter(profile), target, scorer);
    }

    /** The amplifier as every transmit chain runs it: under a limit, with the smaller predistorter that keeps up with a radio. */
    private Amplifier running() {
        return isLimit() ? amplifier.streamlined(target.db(), predistort) : amplifier;
    }

    boolean isLimit() {
        return target.kind() == DriveTarget.Kind.ACLR;
    }

    /** With predistortion and crest reduction. */
    public static DriveSettings of(Amplifier amplifier, DriveTarget target) {
        return new DriveSettings(amplifier, true, Crest.PEAKS, OptionalDouble.empty(), target);
    }

    /** Clipping spends EVM, so each modulation gets the level that leaves OFDM's error some 7 dB or more under the noise that its weakest code bears. */
    public static double usualClipDb(Modulation modulation) {
        Clipping usual = switch (modulation) {
            case BPSK -> Clipping.AT_3_1;
            case QPSK -> Clipping.AT_4_0;
            case PSK8 -> Clipping.AT_4_8;
            case QAM16 -> Clipping.AT_5_7;
            case QAM64 -> Clipping.AT_7_0;
            case QAM256 -> Clipping.AT_8_0;
            case QAM1024 -> Clipping.AT_8_9;
        };
        return usual.levelDb;
    }

    /** The levels that a link with feedback chooses from. Only under an ACLR limit does harder clipping buy power. */
    public List<Double> clipLevelsDb(Modulation modulation) {
        return crest == Crest.OFF || clipDb.isPresent() || !isLimit()
                ? List.of(clipDb(modulation))
                : Clipping.LEVELS_DB;
    }

    /** Whether this waveform's levels are those of {@link CarrierClipping}, which like the others' are only for an ACLR limit. */
    boolean projects(Profile profile, WaveformKind waveform) {
        return waveform.equals(WaveformKind.SINGLE_CARRIER)
                && crest == Crest.PEAKS
                && clipDb.isEmpty()
                && isLimit()
                && profile.oversample() >= LeakageMeter.MIN_OVERSAMPLE;
    }

    /** The levels that a link with feedback chooses from for this waveform. */
    List<Double> clipLevelsDb(Profile profile, WaveformKind waveform, Modulation modulation) {
        return projects(profile, waveform)
                ? CarrierClipping.ladder(modulation).stream()
                        .map(CarrierClipping::levelDb)
                        .toList()
                : clipLevelsDb(modulation);
    }

    /** The level of a frame in this waveform that is sent with no channel state. */
    double clipDb(Profile profile, WaveformKind waveform, Modulation modulation) {
        List<CarrierClipping> ladder = CarrierClipping.ladder(modulation);
        return projects(profile, waveform) ? ladder.get(ladder.size() - 1).levelDb() : clipDb(modulation);
    }

    /** NaN with no crest reduction. Nothing is gained by clipping below a fixed back-off. */
    double clipDb(Modulation modulation) {
        if (crest == Crest.OFF) {
            return Double.NaN;
        }
        double own = usualClipDb(modulation);
        return clipDb.orElse(isLimit() ? own : Math.max(own, target.db() - 0.3));
    }
}
