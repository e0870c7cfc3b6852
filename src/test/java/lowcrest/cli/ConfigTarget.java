package lowcrest.cli;

import static lowcrest.fuzz.FuzzTarget.golden;
import static lowcrest.fuzz.FuzzTarget.input;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.config.Amplifiers;
import lowcrest.config.CodeSpec;
import lowcrest.config.ConfigFile;
import lowcrest.config.PartSpec;
import lowcrest.config.Parts;
import lowcrest.config.ProfileOptions;
import lowcrest.config.Quantities;
import lowcrest.config.Values;
import lowcrest.dsp.Samples;
import lowcrest.fuzz.FuzzTarget;
import lowcrest.modem.Framer;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.WaveformChoice;
import lowcrest.waveform.Profile;

/**
 * A configuration or a profile in TOML, or one option's value: a part, a quantity or a range. Values are parsed and made into
 * parts. No command is run and no value is taken for a path, so that an input reaches no radio, socket or other file.
 */
public final class ConfigTarget implements FuzzTarget {
    private static final List<String> VALUES = List.of(
            "waveform",
            "code",
            "modulation",
            "pa",
            "channel",
            "snr",
            "frequency",
            "feedback-delay",
            "prefix",
            "frame-bytes",
            "aclr");

    private static final Set<String> KEYS = Stream.concat(
                    VALUES.stream(), Stream.of("profile", "dpd", "cfr", "doppler", "seed"))
            .collect(Collectors.toSet());

    private static final Profile PROFILE = new Profile(128, 32, 8, 2, 4e6);

    private final Path file;
    private final Framer framer = new Framer(PROFILE);
    private final OutgoingFrame frame = new OutgoingFrame(PROFILE);

    public ConfigTarget(Path scratch) {
        file = scratch.resolve("config.toml");
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>(List.of(
                input(VALUES.size(), golden("config-v1.toml")),
                input(VALUES.size() + 1, "# wide\nsubcarriers = 256\nprefix = '1/8'\ncrossfade = 0x8\nrate = 2e7\n")));
        String[] examples = {
            "awpm:alpha=-14,beta1=inf,basis=db4,gmc:pulse=hann,step=1.09,slm-wht:u=4,lapped:overlap=4,fractal:scales=3,"
                    + "sc-fde:rolloff=0.25,spread-signature:users=2,user=1,matrix=2x128",
            "wcc:matrix=2x128,rate=1/2,decoder=map",
            "16qam",
            "rapp:p=2,sat=0.5",
            "rayleigh:paths=4",
            "0:2:20,25dB",
            "915MHz",
            "10ms",
            "25%",
            "1k",
            "-inf"
        };
        for (int n = 0; n < examples.length; n++) {
            seeds.add(input(n, examples[n]));
        }
        return seeds;
    }

    @Override
    public String words() {
        return String.join(" ", KEYS) + " " + Parts.WAVEFORMS.replaceAll("[^\\w-]+", " ")
                + " version subcarriers oversample rate = : , / [ ] [[ ]] { } \"\"\" ''' \\u0000 \\U00110000 \r\n # a.b inf nan"
                + " true 0x 0b 1_0 1e999 1e-999 2147483648 1979-05-27T07:32:00Z ${x} dB Hz etu:fading=off \357\273\277";
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        int choice = FuzzTarget.choice(input, VALUES.size() + 2);
        if (choice < VALUES.size()) {
            use(VALUES.get(choice), new String(FuzzTarget.contents(input), StandardCharsets.UTF_8));
            return true;
        }
        Files.write(file, FuzzTarget.contents(input));
        if (choice == VALUES.size()) {
            for (Map.Entry<String, String> entry :
                    ConfigFile.read(file).within(KEYS).values().entrySet()) {
                use(entry.getKey(), entry.getValue());
            }
        } else {
            Profile profile = ProfileOptions.resolve(Values.of(ProfileOptions.ALL, Map.of("profile", file.toString())));
            FuzzTarget.check(
                    ProfileOptions.recorded(ProfileOptions.describe(profile)).blockSamples() == profile.blockSamples(),
                    "the same profile once recorded");
        }
        return true;
    }

    private void use(String key, String value) throws IOException {
        switch (key) {
            case "waveform" -> PartSpec.split(value).forEach(one -> seal(Parts.waveform(one), Code.NONE));
            case "code" -> {
                CodeSpec code = CodeSpec.of(value, Code.CONV_1_2);
                seal(code.over(Parts.waveform("ofdm")), code.code());
            }
            case "modulation" -> Parts.modulation(value);
            case "pa" -> {
                if (value.matches("(?s)(rapp|none)(:.*)?")) {
                    Samples x = Fixtures.noise(8, 1);
                    Amplifiers.named(value).amplify(x, x.capacity());
                    FuzzTarget.check(Double.isFinite(x.power(0)), "a finite output");
                }
            }
            case "channel" -> {
                if (value.matches("(?s)(awgn|rayleigh|epa|eva|etu|chafii)(:.*)?")) {
                    Parts.channel(value);
                }
            }
            case "snr" ->
                FuzzTarget.check(
                        Arrays.stream(Quantities.decibelRange(value)).noneMatch(Double::isNaN), "a range of numbers");
            case "frequency", "doppler" -> finite(Quantities::hertz, value);
            case "feedback-delay" -> finite(Quantities::seconds, value);
            case "prefix" -> finite(Quantities::fraction, value);
            case "frame-bytes" -> finite(text -> (double) Quantities.largeCount(text) + Quantities.count(text), value);
            case "aclr" -> FuzzTarget.check(!Double.isNaN(Quantities.decibels(value)), "a number");
            default -> {}
        }
    }

    private void seal(WaveformChoice waveform, Code code) {
        frame.plan.choose(waveform, Modulation.QPSK, code, PROFILE.flatSnr());
        framer.seal(frame, 20);
    }

    private static void finite(ToDoubleFunction<String> parser, String value) {
        FuzzTarget.check(Double.isFinite(parser.applyAsDouble(value)), "a finite quantity");
    }
}
