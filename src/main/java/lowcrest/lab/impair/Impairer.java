package lowcrest.lab.impair;

import java.io.IOException;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.OutputStage;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.recording.Recording;

/** Streams a recording through an amplifier and simulated air. What comes out is not delayed, and lasts as long. */
public final class Impairer {
    /** More than the air holds back. */
    private static final int FLUSH_SAMPLES = 256;

    private final RecordedDrive drive;
    private final OutputStage output;
    private final double clockRatio;
    private final Air air;
    private final Samples trimmed = new Samples(Air.MAX_RUN);
    private long position;
    private long end = Long.MAX_VALUE;
    private long overdriven;
    private double inputEnergy;

    /** @param channelGain see {@link #channelGain} */
    public Impairer(
            RecordedDrive drive,
            double channelGain,
            AirSettings settings,
            double sampleRateHz,
            double bandwidthHz,
            long seed) {
        this.drive = drive;
        output = new OutputStage(drive.amplifier(), Converter.IDEAL, sampleRateHz / bandwidthHz);
        clockRatio = 1 + settings.ppm() * 1e-6;
        // A power that nothing depends on is not measured.
        double power = Double.isNaN(drive.outputPower()) ? 1 : drive.outputPower();
        double reference = settings.reference() == AirSettings.Reference.FRAME ? power : drive.saturationPower();
        air = Air.forRecording(settings, sampleRateHz, bandwidthHz, channelGain * reference, channelGain * power, seed);
        position = -air.delaySamples();
    }

    /**
     * The power gain of a fixed channel on a recording's own spectrum, which need not fill the bandwidth evenly. It is 1 for a channel
     * that moves, and for a pipe, which cannot be read twice.
     */
    public static double channelGain(Recording recording, AirSettings settings, double sampleRateHz, double bandwidthHz)
            throws IOException {
        ChannelModel channel = settings.channel();
        if (channel.equals(ChannelModel.AWGN)
                || channel.fades(settings.dopplerHz())
                || channel.history().isPresent()
                || !recording.isRereadable()) {
            return 1;
        }
        AirSettings pathsAlone = new AirSettings(
                channel, 0, Double.POSITIVE_INFINITY, AirSettings.Reference.FRAME, 0, 0, Impairments.NONE);
        Impairer trial = new Impairer(RecordedDrive.stated(1), 1, pathsAlone, sampleRateHz, bandwidthHz, 0);
        Correlator sums = new Correlator();
        double[] energy = {0};
        trial.run(recording, (samples, count) -> energy[0] += sums.energy(samples, 0, count));
        return energy[0] > 0 ? energy[0] / trial.inputEnergy : 1;
    }

    /** The recording's samples for each one that comes out. */
    public double clockRatio() {
        return clockRatio;
    }

    /** Samples beyond the drive that a fitted model knows, which were held to it. */
    public long overdriven() {
        return overdriven;
    }

    /** Runs once. */
    public void run(Recording recording, SampleSink listener) throws IOException {
        AmplifiedSource source = new AmplifiedSource(recording.read(), output, drive.gain());
        SampleSink trim = (samples, count) -> trim(samples, count, listener);
        Correlator sums = new Correlator();
        long total = 0;
        for (int count = source.next(); count > 0; count = source.next()) {
            inputEnergy += RecordedDrive.finiteEnergy(sums, source.input, AmplifiedSource.START, count, recording);
            countOverdriven(source.input, AmplifiedSource.START + count);
            air.pass(source.output, AmplifiedSource.START, count, 1, trim);
            total += count;
        }
        end = Math.round((double) total / clockRatio);
        air.idle(FLUSH_SAMPLES, trim);
    }

    private void countOverdriven(Samples x, int to) {
        if (drive.amplifier() instanceof FittedAmplifier model) {
            float limit = (float) Math.pow(model.maxDrive() / drive.gain(), 2);
            int n = Arithmetic.firstAbove(x, AmplifiedSource.START, to, limit);
            for (; n < to; n = Arithmetic.firstAbove(x, n + 1, to, limit)) {
                overdriven++;
            }
        }
    }

    private void trim(Samples samples, int count, SampleSink listener) {
        long first = Math.max(0, position);
        int length = (int) (Math.min(end, position + count) - first);
        if (length > 0) {
            samples.copyTo((int) (first - position), trimmed, 0, length);
            listener.accept(trimmed, length);
        }
        position += count;
    }
}
