package lowcrest.modem;

import java.util.List;
import java.util.stream.Stream;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.frame.FrameHeader;
import org.jspecify.annotations.Nullable;

/**
 * A level at which the peaks of {@code single-carrier} are lowered by projection. Each modulation has its own, and the header names
 * one. The lowest leave the payload with smaller peaks than the sync field, header and training have. Those are then sent more
 * quietly, so that they neither set the back-off nor are spoilt.
 *
 * @param levelDb over the mean power before projection, like {@code ceilingDb}
 * @param ceilingDb where an amplifier that is driven to 40 dB of ACLR cuts the result off
 * @param gain what projection leaves of each symbol
 * @param distortionDb the noise that it adds, over that
 */
public record CarrierClipping(
        Modulation modulation, double levelDb, double ceilingDb, double gain, double distortionDb) {
    /** The waveform has so many ids: its own, and then one for each level of a modulation. */
    static final int IDS = 8;

    /** The peaks of the sync field and training over their mean, to which the header's can be lowered. */
    private static final double CONTROL_CREST_DB = 3.1;

    /** For each modulation, the hardest first, which is the order of their numbers on the air. */
    public static final List<CarrierClipping> ALL = List.of(
            new CarrierClipping(Modulation.BPSK, -1, -1.1, 0.873, -30),
            new CarrierClipping(Modulation.QPSK, -1, -1, 0.755, -15.7),
            new CarrierClipping(Modulation.QPSK, 0.5, 0.4, 0.864, -17.6),
            new CarrierClipping(Modulation.PSK8, -0.5, -0.5, 0.794, -16),
            new CarrierClipping(Modulation.PSK8, 1, 0.9, 0.893, -18.7),
            new CarrierClipping(Modulation.QAM16, 1, 0.9, 0.844, -16.9),
            new CarrierClipping(Modulation.QAM16, 2, 1.8, 0.903, -19.3),
            new CarrierClipping(Modulation.QAM16, 3, 2.6, 0.951, -22.3),
            new CarrierClipping(Modulation.QAM64, 3, 2.7, 0.944, -21.4),
            new CarrierClipping(Modulation.QAM64, 4, 3.5, 0.976, -25.5),
            new CarrierClipping(Modulation.QAM64, 5, 4.2, 0.992, -30.8),
            new CarrierClipping(Modulation.QAM256, 5, 4.2, 0.991, -30.5),
            new CarrierClipping(Modulation.QAM256, 7, 5, 1, -47),
            new CarrierClipping(Modulation.QAM1024, 8, 5.1, 1, -60));

    private static final List<List<CarrierClipping>> LADDERS = Stream.of(Modulation.values())
            .map(each -> ALL.stream().filter(level -> level.modulation == each).toList())
            .toList();

    /** The levels of one modulation, the hardest first. */
    @SuppressWarnings("EnumOrdinal") // the table is made in that order
    public static List<CarrierClipping> ladder(Modulation modulation) {
        return LADDERS.get(modulation.ordinal());
    }

    /** The level that a header names, or null. One that this version does not know is taken as none. */
    public static @Nullable CarrierClipping of(FrameHeader header) {
        int rung = header.waveformId - WaveformKind.SINGLE_CARRIER.id() - 1;
        Mode mode = rung >= 0 && rung < IDS - 1 ? Mode.of(header) : null;
        return mode == null || rung >= ladder(mode.modulation()).size()
                ? null
                : ladder(mode.modulation()).get(rung);
    }

    /** Makes the header of a frame in this mode name the level, if the mode has it, and says whether it has. */
    public static boolean name(Mode mode, double levelDb, FrameHeader header) {
        List<CarrierClipping> ladder = ladder(mode.modulation());
        for (int rung = 0; rung < ladder.size() && mode.waveform().equals(WaveformKind.SINGLE_CARRIER); rung++) {
            if (ladder.get(rung).levelDb == levelDb) {
                header.waveformId = mode.waveform().id() + 1 + rung;
                return true;
            }
        }
        return false;
    }

    /** The amplitude at which all but the payload is sent. */
    public float controlGain() {
        return (float) Decibels.toAmplitude(Math.min(0, ceilingDb - CONTROL_CREST_DB));
    }

    /** The peaks that the header may have over its mean. */
    public double controlCrestDb() {
        return Math.max(CONTROL_CREST_DB, ceilingDb);
    }

    float gainOverTraining() {
        return (float) gain / controlGain();
    }

    float distortion() {
        return (float) Decibels.toPower(distortionDb);
    }
}
