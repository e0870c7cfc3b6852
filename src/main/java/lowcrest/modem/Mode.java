package lowcrest.modem;

import java.util.List;
import java.util.stream.IntStream;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.frame.FrameHeader;
import org.jspecify.annotations.Nullable;

/**
 * A waveform, a modulation and a code. In a loaded mode each subcarrier has its own modulation, and the mode's only says how
 * hard the amplifier is driven. There is one instance of each combination, so choosing one allocates nothing.
 */
public final class Mode {
    /** In the order of their ids on the air, which never change. */
    private static final List<Modulation> MODULATIONS = List.of(
            Modulation.BPSK,
            Modulation.QPSK,
            Modulation.QAM16,
            Modulation.QAM64,
            Modulation.QAM256,
            Modulation.QAM1024,
            Modulation.PSK8);

    private static final List<Code> CODES = List.of(Code.values());

    /** The header's modulation in a loaded frame. */
    private static final int LOADED_ID = 7;

    private static final int UNIFORM_MODES = WaveformKind.ALL.size() * MODULATIONS.size() * CODES.size();

    /** In the order of {@link #index}. */
    public static final List<Mode> ALL =
            IntStream.range(0, 2 * UNIFORM_MODES).mapToObj(Mode::new).toList();

    /** For each index whose code is NR, its mode at each of {@link Code#NR_RATES}. */
    private static final List<List<Mode>> RATES = ALL.stream()
            .map(mode -> mode.code.isRateless()
                    ? Code.NR_RATES.stream()
                            .map(code -> new Mode(mode.index, code))
                            .toList()
                    : List.<Mode>of())
            .toList();

    private final int index;
    private final Code code;

    private Mode(int index) {
        this(index, CODES.get(index % CODES.size()));
    }

    private Mode(int index, Code code) {
        this.index = index;
        this.code = code;
    }

    public static Mode of(WaveformKind waveform, Modulation modulation, Code code) {
        return at(waveform.index(), MODULATIONS.indexOf(modulation), code.id()).with(code);
    }

    /** This mode with another code, or another rate of NR. */
    Mode with(Code other) {
        Mode named = ALL.get(index - code.id() + other.id());
        return named.code.equals(other) ? named : RATES.get(named.index).get(Code.nrPlace(other.rate()));
    }

    /** The mode that a header names, or null if this version does not know it. */
    static @Nullable Mode of(FrameHeader header) {
        int waveformIndex = WaveformKind.indexOf(header.waveformId);
        if (waveformIndex < 0 || header.codeId >= CODES.size()) {
            return null;
        } else if (header.modulationId == LOADED_ID) {
            return at(waveformIndex, 0, header.codeId).loaded();
        }
        return header.modulationId < MODULATIONS.size() ? at(waveformIndex, header.modulationId, header.codeId) : null;
    }

    private static Mode at(int waveformIndex, int modulationId, int codeId) {
        return ALL.get((waveformIndex * MODULATIONS.size() + modulationId) * CODES.size() + codeId);
    }

    /** For tables over all modes, in which the rates of NR count as one; not stable between versions. */
    public int index() {
        return index;
    }

    public boolean isLoaded() {
        return index >= UNIFORM_MODES;
    }

    public Mode loaded() {
        return ALL.get(index % UNIFORM_MODES + UNIFORM_MODES).with(code);
    }

    Mode uniform() {
        return ALL.get(index % UNIFORM_MODES).with(code);
    }

    public WaveformKind waveform() {
        return WaveformKind.ALL.get(index % UNIFORM_MODES / CODES.size() / MODULATIONS.size());
    }

    public Modulation modulation() {
        return MODULATIONS.get(modulationId());
    }

    public Code code() {
        return code;
    }

    public double bitsPerSymbol() {
        return modulation().bits() * code().rate();
    }

    void writeTo(FrameHeader header) {
        header.waveformId = waveform().id();
        header.modulationId = isLoaded() ? LOADED_ID : modulationId();
        header.codeId = code.id();
    }

    private int modulationId() {
        return index / CODES.size() % MODULATIONS.size();
    }

    /** The modulation's name, or "loaded". */
    public String modulationLabel() {
        return isLoaded() ? "loaded" : modulation().label();
    }

    /** Such as {@code awpm 16qam conv-3/4}. */
    @Override
    public String toString() {
        return waveform().name() + " " + modulationLabel() + " " + code().label();
    }
}
