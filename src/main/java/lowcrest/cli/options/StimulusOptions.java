package lowcrest.cli.options;

import java.io.IOException;
import java.util.Locale;
import lowcrest.cli.job.Converters;
import lowcrest.coding.Modulation;
import lowcrest.config.Parts;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.Stimulus;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that shape a looping test signal. */
public final class StimulusOptions {
    /** About a loop's length on any profile: 25 blocks of the default one. */
    public static final int RADIO_LOOP_SAMPLES = 16_000;

    private static final int LEAST_LOOP_BLOCKS = 8;

    @Option(
            names = "--modulation",
            order = 11,
            paramLabel = "NAME",
            description = "bpsk, qpsk, 16qam (default), 64qam, 256qam or 1024qam.")
    String modulation = "auto";

    @Option(
            names = "--channel",
            order = 12,
            paramLabel = "NAME",
            description =
                    "The channel that awpm plans its tree for, in one draw (default: etu). The signal does not pass through it.")
    String channel = "etu";

    @Option(
            names = "--clip",
            order = 13,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Crest reduction's level over the mean power (default: by modulation).")
    @Nullable
    Double clipDb;

    @Mixin
    ProfileOptions profile = new ProfileOptions();

    public IdealSetup setup(long seed) throws IOException {
        return IdealSetup.linear(profile.resolve(), Parts.channel(channel), seed);
    }

    public Modulation modulation() {
        return Parts.isAuto(modulation) ? Modulation.QAM16 : Parts.modulation(modulation);
    }

    public Scheme scheme(String waveform) {
        String name = Parts.isAuto(waveform)
                ? WaveformKind.OFDM.name()
                : waveform.strip().toLowerCase(Locale.ROOT);
        return new Scheme(name, Parts.waveform(name), modulation());
    }

    public double clipDb() {
        if (clipDb != null && !(clipDb >= 3 && clipDb <= 20)) {
            throw new BadInput("the clip level must be from 3 to 20 dB, got " + clipDb);
        }
        return clipDb == null ? DriveSettings.usualClipDb(modulation()) : clipDb;
    }

    /** A loop of whole blocks, about so many samples long. */
    public static Stimulus loop(IdealSetup setup, Scheme scheme, int samples) {
        return new Stimulus(
                setup,
                scheme,
                Math.max(LEAST_LOOP_BLOCKS, samples / setup.profile().blockSamples()));
    }

    /** The typed level, or −12 dBFS if the peaks allow it. A level whose peaks would clip is refused. */
    public static double levelDbfs(@Nullable Double typedDbfs, Samples loop) {
        double highestDbfs = Math.floor(-10 * (Signals.paprDb(loop) + 0.07)) / 10; // 8 bits end at 127/128
        if (typedDbfs != null && !(typedDbfs <= highestDbfs && typedDbfs >= -80)) {
            throw new BadInput(String.format(
                    Locale.ROOT,
                    "--level must be from -80 to %.1f dBFS, above which this signal's peaks pass full scale; got %s",
                    highestDbfs,
                    typedDbfs));
        }
        return typedDbfs == null ? Math.min(-12, highestDbfs) : typedDbfs;
    }
}
