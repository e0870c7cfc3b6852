package lowcrest.wifi;

import java.util.Set;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.LineFit;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.frame.estimate.PhaseTracker;
import lowcrest.frame.sync.Tuner;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Equalizer;

/**
 * Reads a frame's symbols in order, equalised, with the two oscillators taken out. The sample clock's error is the slope of a
 * line through each symbol's measured delay, and is never inferred from the carrier offset.
 */
final class SymbolReader {
    /** The most that drift moves a read, in samples: 290 ppm of the longest frame. */
    static final int MAX_DRIFT = 32;

    /** Keeps a short or noisy frame from believing in an absurd slope. */
    private static final double CLOCK_ERROR_DEVIATION = 50e-6;
    /** A sender's carrier is still settling in its preamble. */
    private static final double LEAST_TURN_VARIANCE = Math.pow(Math.toRadians(1), 2);
    /** Times count from the long symbols' mean, where the channel was measured. */
    private static final int EPOCH = (Layout.longStart(0) + Layout.longStart(1)) / 2;

    private static final double RAD_PER_BIN_AND_SAMPLE = 2 * Math.PI / Layout.BINS;

    /** The symbol last read. */
    final SoftSymbols symbol = new SoftSymbols(Layout.BINS);

    private final Tuner tuner;
    private final ChannelEstimate channel;
    private final boolean followGain;
    private final boolean followClock;
    private final BlockModem modem = new BlockModem(Layout.PROFILE);
    private final PhaseTracker tracker = new PhaseTracker(Layout.BINS, /* blockS= */ 4e-6);
    private final LineFit delays = new LineFit();
    private final Correlator sums = new Correlator();
    private final Mixer mixer = new Mixer();
    private final Samples block = new Samples(Layout.SYMBOL);
    private final Samples spectrum = new Samples(Layout.BINS);
    private final float[] errors = new float[Layout.BINS];

    /** What was taken out of each symbol. */
    private final double[] delaysSamples = new double[Layout.MAX_SYMBOLS];

    private final double[] phasesRad = new double[Layout.MAX_SYMBOLS];
    private final double[] gains = new double[Layout.MAX_SYMBOLS];

    private int index;

    SymbolReader(Tuner tuner, ChannelEstimate channel, Set<Aid> aids) {
        this.tuner = tuner;
        this.channel = channel;
        followGain = aids.contains(Aid.GAIN_TRACKING);
        followClock = aids.contains(Aid.CLOCK_TRACKING);
    }

    /** The long training symbols' spectra, each turned halfway to the other so that phase noise does not pass for noise. */
    void readLong(Samples first, Samples second) {
        tuner.read(Layout.longStart(0), Layout.SYMBOL, block);
        modem.analyse(block, 0, first);
        tuner.read(Layout.longStart(1), Layout.SYMBOL, block);
        modem.analyse(block, 0, second);
        double halfRad = sums.correlate(second, Layout.LOWEST, first, Layout.LOWEST, Layout.BAND)
                        .angleRad()
                / 2;
        Arithmetic.rotate(first, 0, Layout.BINS, (float) Math.cos(halfRad), (float) Math.sin(halfRad));
        Arithmetic.rotate(second, 0, Layout.BINS, (float) Math.cos(halfRad), (float) -Math.sin(halfRad));
    }

    /** Goes back to SIGNAL. */
    void rewind(double turnVariance) {
        index = -1;
        tracker.startFrame();
        tracker.startSegment(turnVariance + LEAST_TURN_VARIANCE);
        delays.clear();
        double information = 0;
        for (int k = 0; k < Layout.BINS; k++) {
            double lever = RAD_PER_BIN_AND_SAMPLE * (k - Layout.CENTRE);
            information += lever * lever * channel.response.power(k) / channel.noise[k];
        }
        delays.add(0, 0, 2 * information + Float.MIN_NORMAL);
    }

    /** Reads the next symbol as the ones before it foretell. {@link #follow} must come next. */
    void next() {
        index++;
        double delay = followClock ? delays.at(Layout.start(index) - EPOCH, CLOCK_ERROR_DEVIATION) : 0;
        delaysSamples[index] = Math.max(-MAX_DRIFT, Math.min(MAX_DRIFT, delay));
        tuner.read(windowStart(index), Layout.SYMBOL, block);
        analyse(index, 0, spectrum);
        Equalizer.MMSE.weigh(spectrum, channel.response, channel.noise, errors, Layout.BINS);
        Equalizer.MMSE.unbias(spectrum, errors, Layout.BINS, symbol, 0);
        tracker.predict(symbol, 0, Layout.BINS);
    }

    /** Corrects the symbol and learns from it, given the points that were probably sent, or zeros where none is known. */
    void follow(Samples points) {
        tracker.correct(symbol, 0, Layout.BINS, points, followGain);
        phasesRad[index] = tracker.phaseRad();
        gains[index] = tracker.gain();
        Samples z = symbol.values;
        float moment = 0;
        float information = Float.MIN_NORMAL;
        for (int k = Layout.LOWEST; k < Layout.LOWEST + Layout.BAND; k++) {
            float lever = (float) (k - Layout.CENTRE);
            float weight = lever * symbol.snr[k];
            moment += weight * (z.im[k] * points.re[k] - z.re[k] * points.im[k]);
            information += weight * lever * points.power(k);
        }
        delays.add(
                Layout.start(index) - EPOCH,
                delaysSamples[index] - moment / (information * RAD_PER_BIN_AND_SAMPLE),
                information * RAD_PER_BIN_AND_SAMPLE * RAD_PER_BIN_AND_SAMPLE);
    }

    /** An earlier symbol's spectrum again, with the oscillators taken out as they were then, but not the channel. */
    void reread(int which, Samples out) {
        tuner.read(windowStart(which), Layout.SYMBOL, block);
        restore(which, out);
    }

    /** As {@link #reread}, for the symbol's mirror image. */
    void rereadImage(int which, Samples out) {
        tuner.readImage(windowStart(which), Layout.SYMBOL, block);
        restore(which, out);
    }

    /** The carrier offset that the tuner has left, over the symbols read. */
    double residualRadPerSample() {
        return tracker.turnRad() / Layout.SYMBOL;
    }

    /** How much later than its nominal place the last symbol lay. */
    long driftSamples() {
        return Math.round(delaysSamples[index]);
    }

    private void restore(int which, Samples out) {
        analyse(which, phasesRad[which], out);
        Arithmetic.scale(out, 0, (float) (1 / gains[which]), out, 0, Layout.BINS);
    }

    private int windowStart(int which) {
        return Layout.start(which) + (int) Math.round(delaysSamples[which]);
    }

    private void analyse(int which, double phaseRad, Samples out) {
        modem.analyse(block, 0, out);
        double radPerBin = RAD_PER_BIN_AND_SAMPLE * (delaysSamples[which] - (double) Math.round(delaysSamples[which]));
        mixer.mix(out, 0, Layout.BINS, -radPerBin * Layout.CENTRE - phaseRad, radPerBin);
    }
}
