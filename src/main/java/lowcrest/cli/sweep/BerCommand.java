package lowcrest.cli.sweep;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.DriveOptions;
import lowcrest.coding.Code;
import lowcrest.config.CodeSpec;
import lowcrest.config.Parts;
import lowcrest.config.Quantities;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.modem.Scheme;
import lowcrest.report.Report;
import lowcrest.waveform.Equalizer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest ber}. */
@Command(
        name = "ber",
        description = "Measure bit and symbol error rates against SNR, with ideal timing and channel knowledge.",
        footer = {
            "",
            "There are no frame headers and no faults of the radios; per has those. Examples:",
            "  lowcrest ber --modulation qpsk,16qam,64qam --channel rayleigh --ebn0 0:5:30 --report ber.html",
            "  lowcrest ber --waveform ofdm,wht,dwht --modulation 16qam --channel eva --equalizer zf \\",
            "      --pa rapp:p=inf --ibo 4 --esn0 10:5:40"
        })
public final class BerCommand extends ShardableCommand {
    private static final int CODED_FRAME_BYTES = 1500;
    
    private static final Map<String, BitErrorSweep.Axis> AXES = Map.of(
            "--esn0", BitErrorSweep.Axis.ESN0,
            "--ebn0", BitErrorSweep.Axis.EBN0,
            "--snr", BitErrorSweep.Axis.SNR,
            "--peak-snr", BitErrorSweep.Axis.PEAK_SNR);

    @Option(
            names = "--esn0",
            order = 1,
            paramLabel = "DB",
            description = "Energy of a symbol over the noise density, as 0:2:20 (the default) or 3,6,9.")
    @Nullable
    String esN0;

    @Option(names = "--ebn0", order = 2, paramLabel = "DB", description = "Or: the same for an information bit.")
    @Nullable
    String ebN0;

    @Option(names = "--snr", order = 3, paramLabel = "DB", description = "Or: power over the noise in the bandwidth.")
    @Nullable
    String snr;

    @Option(
            names = "--peak-snr",
            order = 4,
            paramLabel = "DB",
            description = "Or: the same for a carrier at the amplifier's saturation, so that back-off costs SNR.")
    @Nullable
    String peakSnr;

    @Option(
            names = "--min-errors",
            order = 5,
            paramLabel = "N",
            converter = Converters.LargeCount.class,
            description = "A point ends with this many bit errors, a burst counting as one (default: 200).")
    long minErrors = 200;

    @Option(
            names = "--max-bits",
            order = 6,
            paramLabel = "N",
            converter = Converters.LargeCount.class,
            description = "Or with this many bits (default: 10M).")
    long maxBits = 10_000_000;

    @Mixin
    SchemeOptions schemes = new SchemeOptions();

    @Option(
            names = "--code",
            order = 12,
            paramLabel = "NAME",
            description = {
                "none (default), conv-1/2, conv-2/3, conv-3/4, ldpc-1/2, ldpc-2/3, ldpc-3/4 or ldpc-5/6.",
                CodeSpec.WCC_HELP
            })
    String code = "none";

    @Option(
            names = "--frame-bytes",
            order = 13,
            paramLabel = "N",
            converter = Converters.Count.class,
            description =
                    "Bytes on each draw of the fading, filled up to whole blocks (default: one block, or 16 where symbols span them; 1500 with a code of bits).")
    @Nullable
    Integer frameBytes;

    @Option(
            names = "--codeword-bits",
            order = 15,
            paramLabel = "N",
            converter = Converters.Count.class,
            description =
                    "Fill frames with whole LDPC codewords of 648, 1296 or 1944 bits (default: 1944; with --frame-bytes, shortened as on the air).")
    @Nullable
    Integer codewordBits;

    @Option(names = "--equalizer", order = 14, paramLabel = "zf|mmse", description = "Zero forcing, or MMSE (default).")
    String equalizer = "mmse";

    @Mixin
    DriveOptions drive = new DriveOptions();

    @Mixin
    IdealOptions ideal = new IdealOptions();

    @Option(
            names = "--doppler",
            order = 33,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The fading's largest Doppler shift, within a frame (default: 0).")
    double dopplerHz;

    @Override
    Sweep<?> prepare(Outputs outputs) throws IOException {
        String axis = ExclusiveOptions.winner(spec, "--esn0", "--ebn0", "--snr", "--peak-snr");
        double[] snrsDb = Quantities.decibelRange(
                axis, axis.isEmpty() ? "0:2:20" : spec.findOption(axis).getValue());
        CodeSpec codeSpec = CodeSpec.of(code, Code.NONE);
        Code chosenCode = codeSpec.code();
        List<Scheme> chosen = codeSpec.over(schemes.schemes());
        BitErrorSweep sweep = new BitErrorSweep(
                ideal.resolve(drive.resolveExact(ideal.profile.resolve(), this::warn), dopplerHz, seed),
                chosenCode,
                Parts.pick(
                        "equalizer",
                        equalizer,
                        List.of(Equalizer.values()),
                        kind -> kind.name().toLowerCase(Locale.ROOT)),
                Objects.requireNonNullElse(frameBytes, chosenCode == Code.NONE ? 1 : CODED_FRAME_BYTES),
                AXES.getOrDefault(axis, BitErrorSweep.Axis.ESN0),
                minErrors,
                maxBits,
                wholeCodewordBits(chosenCode));
        IdealOptions.doubts(sweep.setup()).forEach(this::warn);
        IdealOptions.doubts(sweep.setup(), chosen).forEach(this::warn);
        if (sweep.equalizer() == Equalizer.ZF && sweep.setup().hasNull()) {
            warn(
                    "the channel has a null, which zero forcing cannot invert; that subcarrier is dropped, and adds no noise");
        }
        return new Sweep<>("frame", sweeper -> sweep.run(chosen, snrsDb, sweeper), (curves, interrupted) -> {
            Report report = new Report("Error rates with ideal timing, channel knowledge and side information.");
            ideal.describe(sweep.setup(), report);
            IdealOptions.addBasis(sweep.setup(), curves.stream().map(BitErrorSweep.Curve::drive), report);
            return new Shown(report, new BerReport(sweep, codeSpec.label(), curves).addTo(report));
        });
    }

    /** 0 for the framing that is used on the air. */
    private int wholeCodewordBits(Code chosenCode) {
        if (codewordBits == null) {
            return frameBytes == null ? chosenCode.longestCodewordBits() : 0;
        }
        chosenCode.checkCodewordBits(codewordBits);
        return codewordBits;
    }
}
