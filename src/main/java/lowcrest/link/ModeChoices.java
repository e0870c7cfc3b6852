package lowcrest.link;

import java.util.List;
import java.util.stream.Stream;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.modem.Mode;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Loads;
import lowcrest.waveform.WaveformSettings;

/**
 * What the policy may choose from.
 *
 * @param fresh the waveform while the channel state is fresh
 * @param stale the waveform before there is any, and once it is too old
 * @param modulations the most robust first
 * @param codes the most robust first
 */
public record ModeChoices(WaveformChoice fresh, WaveformChoice stale, List<Modulation> modulations, List<Code> codes) {
    public static final List<Modulation> ANY_MODULATION = List.of(Modulation.values());
    public static final List<Code> ANY_CODE = List.of(Code.CONV_1_2, Code.CONV_2_3, Code.CONV_3_4);

    public ModeChoices {
        modulations = List.copyOf(modulations);
        codes = List.copyOf(codes);
    }

    /** AWPM on fresh channel state, and otherwise OFDM, which needs none. */
    public static ModeChoices auto(List<Modulation> modulations, List<Code> codes) {
        return new ModeChoices(
                WaveformKind.AWPM.with(WaveformSettings.DEFAULTS),
                WaveformKind.OFDM.with(WaveformSettings.DEFAULTS),
                modulations,
                codes);
    }

    public static ModeChoices of(WaveformChoice waveform, List<Modulation> modulations, List<Code> codes) {
        return new ModeChoices(waveform, waveform, modulations, codes);
    }

    /** The mode when no feedback will come. QPSK if it is allowed: BPSK would double the air time for 3 dB. */
    public Mode blind() {
        return Mode.of(
                stale.kind(),
                modulations.contains(Modulation.QPSK) ? Modulation.QPSK : modulations.get(0),
                codes.get(0));
    }

    boolean isModulationFree() {
        return modulations.size() > 1;
    }

    /** Whether frames are loaded while the channel state is fresh, if that pays or the modulation is named. */
    public boolean mayLoad() {
        Loads loads = fresh.planner().loading();
        return loads == Loads.ALWAYS || (loads == Loads.WHEN_FREE && isModulationFree());
    }

    /** The mode of probes, and of frames sent before the first feedback. */
    Mode mostRobust() {
        return Mode.of(stale.kind(), modulations.get(0), codes.get(0));
    }

    public List<WaveformChoice> waveforms() {
        return Stream.of(fresh, stale).distinct().toList();
    }
}
