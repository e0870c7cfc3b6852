package lowcrest.lab.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import lowcrest.channel.KnownChannel;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;

/** Carries a run of blocks, adds noise, and tells the receiver the true response of each. */
final class IdealChannel implements ChannelTrack {
    /** What the receiver is told when there is no noise, to keep its SNRs finite. */
    private static final double LEAST_NOISE = 1e-10;

    private final IdealSetup setup;
    private final Profile profile;
    private final Equalizer equalizer;
    private final KnownChannel paths;
    private final BlockModem modem;
    private final Samples spectrum;
    private final Samples faded;

    /** For each block, or one for all if the channel stands still. */
    private final Samples[] responses;

    private final float[] gains;
    private final float[] noise;

    /** The samples that the blocks need, once they are delayed and, with no prefix, have rung out. */
    final int capacity;

    private final List<IdealChannel> others = new ArrayList<>();
    private float floor;
    private int next;

    IdealChannel(IdealSetup setup, Equalizer equalizer, int blocks, boolean hasPrefix) {
        this.setup = setup;
        this.equalizer = equalizer;
        profile = setup.profile();
        int subcarriers = profile.subcarriers();
        capacity = (blocks + (hasPrefix ? 0 : 1)) * profile.blockSamples()
                + profile.crossfadeSamples()
                + setup.known(1).delaySamples();
        paths = setup.known(capacity);
        modem = new BlockModem(profile);
        spectrum = new Samples(subcarriers);
        faded = new Samples(setup.fadesEachChip() ? capacity : 0);
        responses = new Samples[setup.fadesEachChip() || setup.dopplerHz() > 0 ? blocks : 1];
        Arrays.setAll(responses, b -> new Samples(subcarriers));
        gains = new float[subcarriers];
        noise = new float[subcarriers];
    }

    /** Moves to an independent state, and returns each subcarrier's |H|² at its start. */
    float[] draw(SplittableRandom random) {
        if (setup.fadesEachChip()) {
            GaussianNoise fading = new GaussianNoise(random.nextLong());
            for (Samples response : responses) {
                response.clear(0, gains.length);
                fading.add(response, 0, gains.length, 1);
            }
        } else {
            paths.redraw(random);
            paths.response(responses[0]);
        }
        Arrays.fill(gains, Float.MIN_NORMAL);
        Arithmetic.addPower(responses[0], gains, gains.length);
        return gains;
    }

    /**
     * Carries the blocks that fill {@code x}, in place, and returns where they then start.
     *
     * @param gainRe with {@code gainIm}, what the transmitter has already done to its symbols
     * @param noisePower in a subcarrier, where the signal's is 1
     */
    int carry(Samples x, double gainRe, double gainIm, double noisePower, GaussianNoise source) {
        int at = setup.fadesEachChip() ? fadeChips(x) : filter(x);
        for (Samples response : responses) {
            Arithmetic.rotate(response, 0, gains.length, (float) gainRe, (float) gainIm);
        }
        if (noisePower > 0) {
            source.add(x, 0, x.capacity(), noisePower * profile.oversample());
        }
        floor = (float) Math.max(LEAST_NOISE, noisePower);
        Arrays.fill(noise, floor);
        next = 0;
        return at;
    }

    /** Counts another user's power as noise, which makes the equaliser that of Wornell 1996, equation 17. */
    void shareWith(IdealChannel other) {
        others.add(other);
    }

    @Override
    public void nextBlock(Samples response) {
        Arrays.fill(noise, floor);
        for (IdealChannel other : others) {
            Arithmetic.addPower(other.responses[next % responses.length], noise, noise.length);
        }
        responses[next++ % responses.length].copyTo(0, response, 0, gains.length);
    }

    @Override
    public float[] noise() {
        return noise;
    }

    @Override
    public Equalizer equalizer() {
        return equalizer;
    }

    /** A moving channel is known as it is in the middle of each block, so what it does within the block is left as error. */
    private int filter(Samples x) {
        int done = 0;
        for (int b = 0; b < responses.length && setup.dopplerHz() > 0; b++) {
            int middle = paths.delaySamples() + b * profile.blockSamples() + (int) modem.windowCentre();
            paths.apply(x, done, middle - done);
            paths.response(responses[b]);
            done = middle;
        }
        paths.apply(x, done, x.capacity() - done);
        return paths.delaySamples();
    }

    private int fadeChips(Samples x) {
        faded.clear(0, profile.crossfadeSamples());
        for (int b = 0; b < responses.length; b++) {
            modem.analyse(x, b * profile.blockSamples(), spectrum);
            Arithmetic.multiply(spectrum, 0, gains.length, responses[b], 1, 0);
            modem.synthesise(spectrum, faded, b * profile.blockSamples());
        }
        faded.copyTo(0, x, 0, x.capacity());
        return 0;
    }
}
