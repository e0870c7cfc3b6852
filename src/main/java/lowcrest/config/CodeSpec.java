package lowcrest.config;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import lowcrest.coding.Code;
import lowcrest.fault.BadInput;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Planner;
import lowcrest.waveform.spread.SpreadPlanner;
import org.jspecify.annotations.Nullable;

/**
 * A {@code code} as it was typed. Wavelet channel coding works on symbols, so it wraps the waveform and leaves the bits
 * uncoded.
 *
 * @param wavelets null for any other code
 */
public record CodeSpec(String label, Code code, @Nullable SpreadPlanner wavelets) {
    public static final String WCC_HELP =
            "\nnr[:rate=R] takes any rate from 0.05 to 0.925.\nOr wcc[:matrix=2x128,rate=1|1/2|1/4,decoder=mmse|map].";

    public static CodeSpec of(String text, Code usual) {
        PartSpec spec = new PartSpec(text);
        if (spec.name().equals(WaveformKind.WCC.name())) {
            return new CodeSpec(
                    text.strip().toLowerCase(Locale.ROOT), Code.NONE, spec.checked(SpreadPlanner.code(spec)));
        }
        List<String> names = Stream.concat(Parts.CODES.stream(), Stream.of(WaveformKind.WCC.name()))
                .toList();
        Code code = Parts.isAuto(text)
                ? usual
                : Parts.code(
                        spec.name().equals(Code.NR.label()) ? text : Parts.pick("code", text, names, name -> name));
        return new CodeSpec(code.label(), code, null);
    }

    /** The waveform that the modem is to use. */
    public WaveformChoice over(WaveformChoice carrier) {
        if (wavelets == null) {
            return carrier;
        }
        Planner planner = carrier.planner();
        if (!carrier.kind().carriesChips() || (planner instanceof SpreadPlanner spread && spread.users() > 1)) {
            throw new BadInput("wcc cannot run over this " + carrier.kind().name() + "; choose another waveform");
        } else if (planner.loading() == Loads.ALWAYS) {
            throw new BadInput("wcc spreads each symbol over all subcarriers, so it takes no loading=on");
        } else if (planner.asksForAdvice()) {
            throw new BadInput("under wcc the receiver reports no trees; leave out feedback=tree");
        }
        return new WaveformChoice(WaveformKind.WCC, wavelets.over(carrier.kind().id(), planner));
    }

    public List<Scheme> over(List<Scheme> schemes) {
        return over(schemes, "");
    }

    /** As {@link #over}, for random symbols that no code of bits would change. Under wavelet channel coding, the labels say so. */
    public List<Scheme> overLabelled(List<Scheme> schemes) {
        return over(schemes, wavelets == null ? "" : label + " over ");
    }

    private List<Scheme> over(List<Scheme> schemes, String prefix) {
        return schemes.stream()
                .map(scheme -> new Scheme(prefix + scheme.label(), over(scheme.waveform()), scheme.modulation()))
                .toList();
    }
}
