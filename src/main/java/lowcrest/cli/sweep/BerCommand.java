package lowcrest.cli.sweep;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import lowcrest.cli.job.Outputs;
import lowcrest.coding.Code;
import lowcrest.config.AirOptions;
import lowcrest.config.CodeSpec;
import lowcrest.config.DriveOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.Parts;
import lowcrest.config.ProfileOptions;
import lowcrest.config.Quantities;
import lowcrest.config.Setting;
import lowcrest.config.SweepOptions;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.lab.curves.BitErrorSweep.Axis;
import lowcrest.modem.Scheme;
import lowcrest.waveform.Equalizer;
import picocli.CommandLine.Command;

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

    private static final Map<Setting<String>, Axis> AXES = Map.of(
            SweepOptions.ESN0,
            Axis.ESN0,
            SweepOptions.EBN0,
            Axis.EBN0,
            AirOptions.SNR,
            Axis.SNR,
            AirOptions.PEAK_SNR,
            Axis.PEAK_SNR);

    public BerCommand() {
        super(
                SweepOptions.ESN0,
                SweepOptions.EBN0,
                AirOptions.SNR.help("Or: power over the noise in the bandwidth."),
                AirOptions.PEAK_SNR,
                SweepOptions.MIN_ERRORS
                        .usual(200)
                        .help("A point ends with this many bit errors, a burst counting as one (default: {})."),
                SweepOptions.MAX_BITS,
                SchemeOptions.ALL,
                ModeOptions.CODE.usual("none").help(Parts.listed(Parts.CODES, "none", "or") + "." + CodeSpec.WCC_HELP),
                ModeOptions.FRAME_BYTES.help(
                        "Bytes on each draw of the fading, filled up to whole blocks (default: one block, or 16 where symbols span them; 1500 with a code of bits)."),
                SweepOptions.EQUALIZER,
                SweepOptions.CODEWORD_BITS,
                DriveOptions.ALL,
                AirOptions.CHANNEL,
                AirOptions.DOPPLER.help("The fading's largest Doppler shift, within a frame (default: {})."),
                ProfileOptions.ALL);
    }

    @Override
    Sweep<?> prepare(Outputs outputs) throws IOException {
        Setting<String> axis =
                AXES.keySet().stream().filter(values()::wins).findAny().orElse(SweepOptions.ESN0);
        double[] snrsDb = axis.read(find(axis).orElse("0:2:20"), Quantities::decibelRange);

        CodeSpec codeSpec = mode().code(Code.NONE);
        Code chosenCode = codeSpec.code();
        List<Scheme> chosen = codeSpec.over(SchemeOptions.schemes(values()));
        BitErrorSweep sweep = new BitErrorSweep(
                new IdealOptions(values()).resolve(drive().resolveExact(profile(), this::warn)),
                chosenCode,
                Parts.pick("equalizer", get(SweepOptions.EQUALIZER), Equalizer.values()),
                find(ModeOptions.FRAME_BYTES).orElse(chosenCode == Code.NONE ? 1 : CODED_FRAME_BYTES),
                AXES.getOrDefault(axis, Axis.ESN0),
                get(SweepOptions.MIN_ERRORS),
                get(SweepOptions.MAX_BITS),
                wholeCodewordBits(chosenCode));
        IdealOptions.doubt(sweep.setup(), this::warn);
        IdealOptions.doubt(sweep.setup(), chosen, this::warn);
        if (sweep.equalizer() == Equalizer.ZF && sweep.setup().hasNull()) {
            warn(
                    "the channel has a null, which zero forcing cannot invert; that subcarrier is dropped, and adds no noise");
        }
        return new Sweep<>(
                "frame",
                sweeper -> sweep.run(chosen, snrsDb, sweeper),
                (curves, interrupted) -> new BerReport(sweep, codeSpec.label(), curves).build(values()));
    }

    /** Returns the length of the whole codewords that fill a frame, or 0 to shorten them as on the air. */
    private int wholeCodewordBits(Code chosenCode) {
        if (!has(SweepOptions.CODEWORD_BITS)) {
            return has(ModeOptions.FRAME_BYTES) ? 0 : chosenCode.longestCodewordBits();
        }
        chosenCode.checkCodewordBits(get(SweepOptions.CODEWORD_BITS));
        return get(SweepOptions.CODEWORD_BITS);
    }
}
