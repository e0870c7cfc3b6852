package lowcrest.cli.options;

import java.util.List;
import lowcrest.coding.Code;
import lowcrest.config.CodeSpec;
import lowcrest.modem.Scheme;
import picocli.CommandLine.Option;

/** The code of a command that sends random symbols. */
public final class PeaksCodeOption {
    @Option(
            names = "--code",
            order = 12,
            paramLabel = "NAME",
            description = {"none (default), or any code of bits, which changes no peak.", CodeSpec.WCC_HELP})
    String code = "auto";

    /** Under wavelet channel coding, the labels say so. */
    public List<Scheme> over(List<Scheme> schemes) {
        CodeSpec spec = CodeSpec.of(code, Code.NONE);
        return spec.wavelets() == null
                ? schemes
                : schemes.stream()
                        .map(scheme -> new Scheme(
                                spec.label() + " over " + scheme.label(),
                                spec.over(scheme.waveform()),
                                scheme.modulation()))
                        .toList();
    }
}
