package lowcrest.channel;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;

/** Carries a stream from the amplifier's output to the receiver's converter. How the stream is cut changes nothing. */
public final class Air {
    /** Borrows each run of received samples until it returns. */
    public interface Listener {
        void hear(Samples samples, int count);
    }

    /** No run handed to a listener is longer. */
    public static final int MAX_RUN = 8192;

    private static final int INPUT_RUN = MAX_RUN - 32;
    /** What the receiver's gain is set for when the SNR speaks of saturation: 6 dB of back-off. */
    private static final double USUAL_POWER_OVER_SATURATION = 0.25;

    private final AirSettings settings;
    private final Multipath multipath;
    private final ClockDrift drift;
    private final Oscillator oscillator;
    private final GaussianNoise noise;
    private final double noisePower;
    private final FrontEnd frontEnd;
    private final Correlator sums = new Correlator();
    private final Samples run = new Samples(MAX_RUN);

    /** @param oversample the sample rate over the signal's bandwidth */
    public Air(AirSettings settings, double sampleRateHz, int oversample, long seed) {
        this.settings = settings;
        multipath = new Multipath(
                settings.channel(),
                settings.dopplerHz(),
                sampleRateHz,
                oversample,
                INPUT_RUN,
                Seeds.derive(seed, "fading"));
        drift = new ClockDrift(settings.ppm(), oversample, INPUT_RUN);
        oscillator = new Oscillator(
                settings.carrierOffsetHz(),
                settings.impairments(),
                sampleRateHz,
                oversample,
                Seeds.derive(seed, "oscillator"));
        noise = new GaussianNoise(Seeds.derive(seed, "noise"));
        noisePower = oversample * Decibels.toPower(-settings.snrDb());
        double signalPower = settings.reference() == AirSettings.Reference.FRAME ? 1 : USUAL_POWER_OVER_SATURATION;
        frontEnd = new FrontEnd(settings.impairments(), signalPower, noisePower, Seeds.derive(seed, "front end"));
    }

    /** Carries one frame, as it left an amplifier that saturates at this amplitude. */
    public void carry(Samples frame, int count, double saturationAmplitude, Listener listener) {
        boolean ownPower = settings.reference() == AirSettings.Reference.FRAME;
        double amplitude =
                ownPower ? Math.sqrt(sums.energy(frame, 0, count) / count + Float.MIN_NORMAL) : saturationAmplitude;
        for (int done = 0; done < count; done += INPUT_RUN) {
            int length = Math.min(INPUT_RUN, count - done);
            Arithmetic.scale(frame, done, (float) (1 / amplitude), run, 0, length);
            propagate(length, listener);
        }
    }

    /** Lets time pass with nothing sent. */
    public void idle(long count, Listener listener) {
        for (long done = 0; done < count; done += INPUT_RUN) {
            int length = (int) Math.min(INPUT_RUN, count - done);
            run.clear(0, length);
            propagate(length, listener);
        }
    }

    /** Moves to an independent state of the fading. */
    public void redrawFading() {
        multipath.redraw();
    }

    /** How many samples the receiver has had once the sender is at this position. Any thread may ask. */
    public long receiverPosition(long senderPosition) {
        return drift.outputs(senderPosition);
    }

    private void propagate(int count, Listener listener) {
        multipath.apply(run, 0, count);
        int heard = drift.apply(run, count);
        oscillator.apply(run, heard);
        if (noisePower > 0) {
            noise.add(run, 0, heard, noisePower);
        }
        frontEnd.apply(run, heard);
        listener.hear(run, heard);
    }
}
