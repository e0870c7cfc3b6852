package lowcrest.lab.curves;

import java.util.SplittableRandom;
import lowcrest.amplifier.OutputStage;
import lowcrest.amplifier.Predistorter;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.modem.Scheme;
import lowcrest.modem.drive.CrestStage;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;

/**
 * One trial after another of the link's own blocks: waveform, crest reduction, predistortion, amplifier, channel, equaliser.
 * Both ends know the channel, the timing and each other's choices. An instance serves one thread.
 */
public final class IdealLink {
    private static final int BYTES_PER_SAMPLE = 32;

    /** The transforms take about as much as so many more blocks, and the amplifier's stages so many bytes. */
    private static final int FIXED_BLOCKS = 8;

    private static final int FIXED_BYTES = 1 << 20;

    final BlockSource source;
    private final IdealSetup setup;
    private final Scheme scheme;
    private final SteadyDrive drive;
    private final int blocks;
    private final CrestStage crest;
    private final Predistorter predistorter;
    private final OutputStage output;
    private final IdealChannel channel;
    private final IdealChannel plannedFor;
    private final Samples samples;
    private final SoftSymbols received;
    private final OtherUsers others;
    private SplittableRandom data = new SplittableRandom(0);
    private SplittableRandom fading = data;
    private GaussianNoise noise = new GaussianNoise(0);

    /** With the shortest trials. */
    public IdealLink(IdealSetup setup, Scheme scheme, Equalizer equalizer) {
        this(
                setup,
                scheme,
                SteadyDrive.calibrate(setup, scheme),
                equalizer,
                BlockSource.leastBlocks(setup.profile(), scheme));
    }

    IdealLink(IdealSetup setup, Scheme scheme, SteadyDrive drive, Equalizer equalizer, int blocks) {
        this.setup = setup;
        this.scheme = scheme;
        this.drive = drive;
        this.blocks = blocks;
        source = new BlockSource(setup.profile(), scheme, blocks);
        crest = new CrestStage(setup.profile(), setup.drive());
        predistorter = setup.drive().predistorter(setup.profile());
        output = new OutputStage(
                setup.drive().amplifier(),
                setup.drive().converter(),
                setup.profile().oversample());
        channel = new IdealChannel(setup, equalizer, blocks, source.waveform.hasPrefix());
        plannedFor = setup.drawsOnly();
        samples = new Samples(channel.capacity());
        received = new SoftSymbols(source.symbolCount());
        others = new OtherUsers(setup, scheme, drive, equalizer, blocks);
        channel.shareWith(others.channels());
    }

    /** About the memory that one takes, with trials of so many blocks. */
    static long bytes(Profile profile, int blocks) {
        return (long) BYTES_PER_SAMPLE * (blocks + FIXED_BLOCKS) * profile.blockSamples() + FIXED_BYTES;
    }

    /** Data, fading and noise each have their own stream, so schemes given one seed meet the same channels. */
    public void seed(long seed) {
        data = Seeds.random(seed, "data");
        fading = Seeds.random(seed, "fading");
        noise = new GaussianNoise(Seeds.derive(seed, "noise"));
        others.seed(seed);
    }

    /** Draws a channel and sends random bits over it, with this much noise against the signal's unit power. */
    public SoftSymbols sendRandom(double noisePower) {
        source.fillRandom(data);
        return send(noisePower);
    }

    /** The last trial's symbols. */
    public Samples sent() {
        return source.symbols;
    }

    SplittableRandom data() {
        return data;
    }

    /** The same for the bits that the source holds. */
    SoftSymbols send(double noisePower) {
        int at = arrive(noisePower);
        others.addTo(samples);
        source.waveform.demodulate(samples, at, blocks, channel, scheme.modulation(), received);
        return received;
    }

    /** What reaches the receiver for random bits, with no noise. */
    Samples arriveRandom() {
        source.fillRandom(data);
        arrive(0);
        return samples;
    }

    IdealChannel channel() {
        return channel;
    }

    /** Returns where the blocks start. */
    private int arrive(double noisePower) {
        float[] gains = channel.draw(fading);
        if (scheme.waveform().planner().followsChannel()) {
            source.plan(gains);
        }
        emit(/* filtered= */ true);
        return channel.carry(samples, drive.gainRe(), drive.gainIm(), noisePower, noise);
    }

    /** What leaves the amplifier for random bits, at unit mean power. */
    Samples emitRandom() {
        source.fillRandom(data);
        if (scheme.waveform().planner().followsChannel()) {
            source.plan(plannedFor.draw(fading));
        }
        emit(/* filtered= */ false);
        return samples;
    }

    /** A receiver gets the amplifier's output filtered to the sampled band; its peaks are those of the unfiltered output. */
    private void emit(boolean filtered) {
        int count = samples.capacity();
        samples.clear(0, count);
        source.modulate(samples, 0);
        if (!setup.isLinear()) {
            crest.reduce(samples, 0, blocks, scheme.modulation());
            Arithmetic.scale(samples, 0, (float) drive.driveGain(), samples, 0, count);
            predistorter.predistort(samples, count);
            if (filtered) {
                output.amplify(samples, count);
            } else {
                setup.drive().amplifier().amplify(samples, count);
            }
            Arithmetic.scale(samples, 0, (float) drive.outputGain(), samples, 0, count);
        }
    }
}
