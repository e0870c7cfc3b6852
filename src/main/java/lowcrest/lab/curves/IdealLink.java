package lowcrest.lab.curves;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import lowcrest.amplifier.OutputStage;
import lowcrest.amplifier.Predistorter;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.drive.CrestStage;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;
import lowcrest.waveform.spread.SpreadPlanner;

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
    final IdealSetup setup;
    final Scheme scheme;
    private final SteadyDrive drive;
    private final int blocks;
    private final CrestStage crest;
    private final Predistorter predistorter;
    private final OutputStage output;
    private final IdealChannel channel;
    private final IdealChannel plannedFor;
    private final Samples samples;
    private final SoftSymbols received;

    /** The users who share the air with a spread signature. Each has its own data, amplifier and fading, at the same mean power. */
    private final List<IdealLink> others = new ArrayList<>();

    SplittableRandom data = new SplittableRandom(0);
    private SplittableRandom fading = data;
    private GaussianNoise noise = new GaussianNoise(0);

    /** Returns a link whose trials are as short as the waveform allows. */
    public static IdealLink of(IdealSetup setup, Scheme scheme, Equalizer equalizer) {
        int blocks = BlockSource.leastBlocks(setup.profile(), scheme);
        return new IdealLink(setup, scheme, SteadyDrive.calibrate(setup, scheme), equalizer, blocks);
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
        samples = new Samples(channel.capacity);
        received = new SoftSymbols(source.symbolCount());
        if (scheme.waveform().planner() instanceof SpreadPlanner planner) {
            for (SpreadPlanner other : planner.others()) {
                WaveformChoice choice = new WaveformChoice(scheme.waveform().kind(), other);
                Scheme theirs = new Scheme(scheme.label(), choice, scheme.modulation());
                others.add(new IdealLink(setup, theirs, drive, equalizer, blocks));
            }
        }
        others.forEach(other -> channel.shareWith(other.channel));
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
        for (int user = 0; user < others.size(); user++) {
            others.get(user).seed(Seeds.derive(seed, "user " + user));
        }
    }

    /** Sends random bits over a fresh draw of the channel, and returns each symbol's error. The signal's power is 1. */
    public Samples symbolErrors(double noisePower) {
        source.fillRandom(data);
        Samples errors = send(noisePower).values;
        Arithmetic.addScaled(source.symbols, 0, -1, errors, 0, errors.capacity());
        return errors;
    }

    /** Sends the bits that the source holds over a fresh draw of the channel, in step with any other users. */
    SoftSymbols send(double noisePower) {
        int at = arrive(noisePower);
        for (IdealLink other : others) {
            other.source.fillRandom(other.data);
            other.arrive(0);
            Arithmetic.addScaled(other.samples, 0, 1, samples, 0, samples.capacity());
        }
        source.waveform.demodulate(samples, at, blocks, channel, scheme.modulation(), received);
        return received;
    }

    /** Leaves what reaches the receiver in {@link #samples}, and returns where the blocks start. */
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
        source.followDraw(plannedFor, fading);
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
