package lowcrest.link.adapt;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lowcrest.amplifier.drive.UnreachableLimit;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.frame.LongSync;
import lowcrest.frame.estimate.PhaseTracker;
import lowcrest.modem.Mode;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveCalibration;
import lowcrest.modem.drive.DrivePlan;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.modem.drive.Drives;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;

/**
 * What the policy may choose from.
 *
 * @param waveforms the first is used while there is no channel state, and is never left out
 * @param modulations the most robust first
 * @param codes the most robust first; all iterative, or none
 * @param refining whether the receiver is counted on to refine frames that fail at first, which takes it several times the work
 */
public record ModeChoices(
        List<WaveformChoice> waveforms,
        List<Modulation> modulations,
        List<Code> codes,
        boolean refining,
        PolicyTuning tuning) {
    public static final List<Modulation> ANY_MODULATION = List.of(Modulation.values());

    /** NR at every rate, the lowest first. */
    public static final List<Code> ANY_CODE = Code.NR_RATES;

    /** On a profile with no long preamble, a payload of a lower rate would outlast its header. */
    private static final double LEAST_RATE_AFTER_SHORT = 0.33;

    /** The same for a link that is told to use NR, which it then does for frames that are sent blindly too. */
    public static final List<Code> ONLY_NR = ANY_CODE.stream()
            .map(code -> code.rate() == Code.NR.rate() ? Code.NR : code)
            .toList();

    public ModeChoices {
        waveforms = List.copyOf(waveforms);
        modulations = List.copyOf(modulations);
        codes = List.copyOf(codes);
    }

    /** With the usual tuning. */
    public ModeChoices(
            List<WaveformChoice> waveforms, List<Modulation> modulations, List<Code> codes, boolean refining) {
        this(waveforms, modulations, codes, refining, PolicyTuning.USUAL);
    }

    /** Chooses among the waveforms that are {@linkplain WaveformKind#isAuto marked for it}. */
    public static ModeChoices auto(List<Modulation> modulations, List<Code> codes) {
        WaveformSettings loading = WaveformSettings.of(Map.of("loading", modulations.size() > 1 ? "on" : "off"));
        return new ModeChoices(
                WaveformKind.ALL.stream()
                        .filter(WaveformKind::isAuto)
                        .map(kind -> kind.with(loading))
                        .toList(),
                modulations,
                codes,
                true);
    }

    public static ModeChoices of(WaveformChoice waveform, List<Modulation> modulations, List<Code> codes) {
        return new ModeChoices(List.of(waveform), modulations, codes, true);
    }

    public ModeChoices withRefining(boolean allowed) {
        return new ModeChoices(waveforms, modulations, codes, allowed, tuning);
    }

    public ModeChoices withTuning(PolicyTuning other) {
        return new ModeChoices(waveforms, modulations, codes, refining, other);
    }

    /** Without the waveforms, other than the first, and the modulations and rates that this profile or drive cannot serve. */
    public ModeChoices within(Profile profile, DriveSettings drive) {
        return new ModeChoices(
                Stream.concat(
                                Stream.of(waveforms.get(0)),
                                waveforms.stream().skip(1).filter(choice -> choice.suits(profile, drive)))
                        .toList(),
                modulations.stream()
                        .filter(each -> !isModulationFree() || PhaseTracker.canFollow(each, profile.blockS()))
                        .toList(),
                codes.stream()
                        .filter(code ->
                                codes.size() == 1 || LongSync.suits(profile) || code.rate() > LEAST_RATE_AFTER_SHORT)
                        .toList(),
                refining,
                tuning);
    }

    /** Without the densest modulations, whose lightly clipped peaks no level brings within the limit. That of a one-way link is never left out. */
    public ModeChoices reachableBy(Drives drives) {
        int kept = 0;
        try {
            for (; kept < modulations.size(); kept++) {
                for (WaveformChoice waveform : waveforms) {
                    drives.usual(waveform, modulations.get(kept));
                }
            }
        } catch (UnreachableLimit refusal) {
            if (kept <= modulations.indexOf(blind().modulation())) {
                throw refusal;
            }
        }
        return new ModeChoices(waveforms, modulations.subList(0, kept), codes, refining, tuning);
    }

    /** Measures every drive that the policy may choose, and returns the plan that a link with feedback needs. */
    public DrivePlan drivePlan(DriveCalibration calibration) {
        calibration.usual(waveforms.get(0), modulations.get(0));
        for (WaveformChoice waveform : waveforms) {
            modulations.forEach(modulation -> calibration.ladder(waveform, modulation, /* faded= */ true));
            if (waveform.planner().followsChannel()) {
                modulations.forEach(modulation -> calibration.ladder(waveform, modulation, /* faded= */ false));
            }
        }
        return calibration.plan();
    }

    /** Only a decoder that gives beliefs can refine. */
    public boolean refines() {
        return refining && codes.get(0).isIterative();
    }

    /** The mode when no feedback will come. QPSK if it is allowed: BPSK would double the air time for 3 dB. */
    public Mode blind() {
        return Mode.of(
                waveforms.get(0).kind(),
                modulations.contains(Modulation.QPSK) ? Modulation.QPSK : modulations.get(0),
                blindCode());
    }

    /** Few codes that between them reach all that the link's do. */
    public List<Code> typicalCodes() {
        return Stream.of(blindCode(), codes.get(0), codes.get(codes.size() - 1))
                .distinct()
                .toList();
    }

    boolean isModulationFree() {
        return modulations.size() > 1;
    }

    /** Whether its frames are loaded while the channel state is fresh, if that pays or the modulation is named. */
    boolean mayLoad(WaveformChoice waveform) {
        Loads loads = waveform.planner().loading();
        return loads == Loads.ALWAYS || (loads == Loads.WHEN_FREE && isModulationFree());
    }

    /** The mode of probes, and of frames sent before the first feedback. */
    public Mode mostRobust() {
        return Mode.of(waveforms.get(0).kind(), modulations.get(0), blindCode());
    }

    /** Frames that are sent blindly are often short, and may be repeated whole, which suits the code of 802.11n. */
    private Code blindCode() {
        return codes.contains(Code.NR) ? Code.NR : codes.size() > 1 ? Code.LDPC_1_2 : codes.get(0);
    }
}
