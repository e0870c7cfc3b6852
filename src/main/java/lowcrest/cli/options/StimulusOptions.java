package lowcrest.cli.options;

import java.io.IOException;
import java.util.Locale;
import java.util.OptionalDouble;
import lowcrest.coding.Modulation;
import lowcrest.config.AirOptions;
import lowcrest.config.DriveOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.Parts;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.Setting;
import lowcrest.config.SignalOptions;
import lowcrest.config.Values;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.Stimulus;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;

/** The options that shape a looping test signal. */
public record StimulusOptions(Values values) {
    /** About a loop's length on any profile: 25 blocks of the default one. */
    public static final int RADIO_LOOP_SAMPLES = 16_000;

    private static final int LEAST_LOOP_BLOCKS = 8;

    public static final Setting<String> MODULATION =
            ModeOptions.MODULATION.help(Parts.listed(Parts.MODULATIONS, "16qam", "or") + ".");
    public static final Setting<String> CHANNEL = AirOptions.CHANNEL
            .usual("etu")
            .help(
                    "The channel that awpm plans its tree for, in one draw (default: {}). The signal does not pass through it.");
    public static final Setting<String> CFR =
            DriveOptions.CFR.label("on|off").help("Crest reduction (default: off, or on with --clip).");

    public IdealSetup setup() throws IOException {
        return IdealSetup.linear(
                ProfileOptions.resolve(values), Parts.channel(values.get(CHANNEL)), values.get(RunOptions.SEED));
    }

    public Modulation modulation() {
        return new ModeOptions(values).modulationOr(Modulation.QAM16);
    }

    public Scheme scheme(String waveform) {
        String name = Parts.isAuto(waveform) ? WaveformKind.OFDM.name() : waveform.strip();
        name = name.toLowerCase(Locale.ROOT);
        return new Scheme(name, Parts.waveform(name), modulation());
    }

    public double clipDb() {
        double clipDb = values.find(DriveOptions.CLIP).orElseGet(() -> DriveSettings.usualClipDb(modulation()));
        if (!(clipDb >= 3 && clipDb <= 20)) {
            throw new BadInput("the clip level must be from 3 to 20 dB, got " + clipDb);
        }
        return clipDb;
    }

    /** The level of crest reduction, if {@code --cfr} or else {@code --clip} asks for any. */
    public OptionalDouble askedClipDb() {
        boolean on = values.has(CFR) ? values.isOn(CFR) : values.has(DriveOptions.CLIP);
        return on ? OptionalDouble.of(clipDb()) : OptionalDouble.empty();
    }

    /** A loop of whole blocks, about so many samples long. */
    public static Stimulus loop(IdealSetup setup, Scheme scheme, int samples) {
        return new Stimulus(
                setup,
                scheme,
                Math.max(LEAST_LOOP_BLOCKS, samples / setup.profile().blockSamples()));
    }

    /** The typed level, or −12 dBFS if the peaks allow it. A level whose peaks would clip is refused. */
    public double levelDbfs(Samples loop) {
        Double typedDbfs = values.find(SignalOptions.LEVEL).orElse(null);
        double highestDbfs = Math.floor(-10 * (Signals.paprDb(loop) + 0.07)) / 10; // 8 bits end at 127/128
        if (typedDbfs != null && !(typedDbfs <= highestDbfs && typedDbfs >= -80)) {
            throw new BadInput(Units.format(
                    "--level must be from -80 to %.1f dBFS, above which this signal's peaks pass full scale; got %s",
                    highestDbfs, typedDbfs));
        }
        return typedDbfs == null ? Math.min(-12, highestDbfs) : typedDbfs;
    }
}
