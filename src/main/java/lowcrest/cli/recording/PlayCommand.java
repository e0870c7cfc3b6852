package lowcrest.cli.recording;

import static lowcrest.config.Setting.Trait.REQUIRED;

import java.io.IOException;
import java.util.OptionalDouble;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingReport;
import lowcrest.config.LinkOptions;
import lowcrest.config.MannerOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.link.MannerReport;
import lowcrest.lab.link.NodeReports;
import lowcrest.link.manners.Manners;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.radio.Retuner;
import lowcrest.radio.hardware.HardwareRadio;
import lowcrest.recording.LoopedSamples;
import lowcrest.recording.Recording;
import lowcrest.report.Report;
import lowcrest.station.RawConduct;
import lowcrest.station.RawStreams;
import lowcrest.station.warmup.WarmUp;
import picocli.CommandLine.Command;

/** {@code lowcrest play}. */
@Command(
        name = "play",
        description =
                "Transmit a recording as it is, unless it would clip. The carrier always comes from --frequency, never from the recording.",
        footer = {
            "",
            "Examples:",
            "  lowcrest play burst --radio hackrf --frequency 915MHz",
            "  lowcrest play tone.cs8 --rate 8M --radio hackrf --frequency 915MHz --tx-gain 10 --repeat 100"
        })
public final class PlayCommand extends Job {
    /** Past its first two, a loop's passes are checked ahead only within these bounds. The rest are checked as they go. */
    private static final long CHECKED_SAMPLES = 1 << 23;

    private static final int MOST_CHECKED_PASSES = 256;

    /** A recording's band is not known, so its Morse stays this near the carrier. */
    private static final double MORSE_TONE_HZ = 1000;

    public PlayCommand() {
        super(
                RecordingOptions.RECORDING.with(REQUIRED),
                RadioOptions.TUNED,
                LinkOptions.REPEAT,
                RecordingOptions.FORMAT,
                RecordingOptions.RATE,
                RecordingOptions.LAYOUT,
                MannerOptions.UNHEARING,
                RadioOptions.HARDWARE,
                RunOptions.WAIT_STRATEGY);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        OptionalDouble carrier = OptionalDouble.of(hardware().frequencyHz());
        if (get(LinkOptions.REPEAT) < 1) {
            throw new BadInput("--repeat must be 1 or more, got " + get(LinkOptions.REPEAT));
        }
        RecordingOptions untuned = new RecordingOptions(values().without(RadioOptions.FREQUENCY));
        try (Recording recording = untuned.open(get(RecordingOptions.RECORDING), outputs::openRecording)) {
            return play(recording, carrier);
        }
    }

    /** Counts the samples. Text has no stated length and is read through, which finds a bad line before anything is sent. */
    private static long length(Recording recording) throws IOException {
        long samples = recording.samples().isPresent()
                ? recording.samples().getAsLong()
                : recording.read().skip(Long.MAX_VALUE);
        RecordingReport.requireSamples(recording, samples);
        return samples;
    }

    /**
     * Returns how many passes of a loop to check for clipping. If the radio resamples or shifts, the passes differ: the filter rings at
     * each join, and each pass starts at another phase.
     */
    private int passesToCheck(long length, HardwareRadio device) {
        long affordable = Math.max(2, Math.min(MOST_CHECKED_PASSES, CHECKED_SAMPLES / length));
        return device.retunesTransmission() ? (int) Math.min(get(LinkOptions.REPEAT), affordable) : 1;
    }

    private static double meanPower(Recording recording, long length) throws IOException {
        LoopedSamples once = new LoopedSamples(recording, 1);
        Samples run = new Samples(Retuner.RUN);
        Correlator sums = new Correlator();
        double energy = 0;
        for (int count = once.read(run); count > 0; count = once.read(run)) {
            energy += sums.energy(run, 0, count);
        }
        return energy / length;
    }

    private Outcome play(Recording recording, OptionalDouble carrier) throws IOException {
        double rate = RecordingOptions.requireRateHz(recording);
        if (get(LinkOptions.REPEAT) > 1 && !recording.isRereadable()) {
            throw new BadInput(recording.name() + " can be read only once; --repeat needs a file");
        }
        Manners manners = manners().withoutListening("play has no receiver; a link's commands do");
        if (!manners.isEmpty() && !recording.isRereadable()) {
            throw new BadInput(recording.name()
                    + " can be read only once; --callsign and --duty-cycle need a file, whose length is known");
        }
        long length = recording.isRereadable() ? length(recording) : 0;
        double power = manners.callSign().isPresent() ? meanPower(recording, length) : 0;
        String total = length > 0 ? " of " + Units.si(get(LinkOptions.REPEAT) * ((double) length / rate), "s") : "";
        // A wrong --format makes loud noise, so what is already in doubt is said before it is sent.
        recording.warnings().forEach(this::warn);
        RadioSettings settings = RadioSettings.raw(
                rate, carrier, OptionalDouble.empty(), hardware().hardware(RadioOptions.End.SENDER));
        try (Radio device = Radios.open(get(RadioOptions.NAME), settings)) {
            RawConduct conduct = new RawConduct(
                    manners, device, rate, (int) Math.max(1, Math.round(rate / MORSE_TONE_HZ)), length / rate);
            reading(recording, () -> "starting, and checking the level", () -> {
                WarmUp.streams();
                if (length > 0 && device instanceof HardwareRadio converter) {
                    LoopedSamples trial = new LoopedSamples(recording, passesToCheck(length, converter));
                    converter.refuseIfClipping(recording.name(), trial::read);
                }
            });
            if (device instanceof HardwareRadio converter) {
                converter.neverClip(recording.name());
            }
            LoopedSamples samples = new LoopedSamples(recording, get(LinkOptions.REPEAT));
            SampleSink out = conduct.looping(length > 0 ? length : Long.MAX_VALUE / 2, power);
            runShowing(() -> Units.si(samples.count() / rate, "s") + total, () -> {
                RawStreams.play(samples::read, rate, device, out, threading());
                conduct.signOff();
            });
            Report report = new Report("Played " + Units.count(samples.count(), "sample") + ".")
                    .value("samples", samples.count())
                    .value("clipped_samples", 0); // any that would clip are refused
            RecordingReport.describe(recording, report, this::warn);
            NodeReports.addTransmitter(report, device, this::warn);
            MannerReport.add(report, conduct.tally(), this::warn);
            return new Outcome(report);
        }
    }
}
