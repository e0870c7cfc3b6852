package lowcrest.lab.curves;

import java.util.SplittableRandom;
import lowcrest.amplifier.CrestReducer;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;
import lowcrest.modem.Framer;
import lowcrest.modem.Scheme;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;

/** Random symbols on one of the link's waveforms, as a loop of unit mean power. A waveform that adapts plans for one draw of the channel. */
public final class Stimulus {
    private final Profile profile;
    private final Scheme scheme;
    private final int blocks;
    private final BlockSource source;
    private final Samples loop;

    /** Makes a loop of whole blocks, which can be demodulated. An instance serves one thread. */
    public Stimulus(IdealSetup setup, Scheme scheme, int blocks) {
        profile = setup.profile();
        this.scheme = scheme;
        this.blocks = blocks;
        source = planned(setup, scheme, blocks);
        source.fillRandom(Seeds.random(setup.seed(), "stimulus"));
        int length = blocks * setup.profile().blockSamples();
        Samples run = new Samples(length + setup.profile().crossfadeSamples());
        source.modulate(run, 0);
        loop = wrapped(run, length, setup.profile().crossfadeSamples());
    }

    /** Returns a loop of any length. Its last block is cut short, and fades into the first as blocks do into each other. */
    public static Samples ofLength(IdealSetup setup, Scheme scheme, int length) {
        Profile profile = setup.profile();
        int fade = profile.crossfadeSamples();
        int runSamples = Framer.DEFAULT_TRAINING_SPACING * profile.blockSamples();
        BlockSource source = planned(setup, scheme, Framer.DEFAULT_TRAINING_SPACING);
        SplittableRandom bits = Seeds.random(setup.seed(), "stimulus");
        Samples run = new Samples(length + 2 * (runSamples + fade));
        for (int at = 0; at < length + fade; at += runSamples) {
            source.fillRandom(bits);
            source.modulate(run, at);
        }
        float[] rise = Windows.rise(fade);
        for (int n = 0; n < fade; n++) {
            run.re[length + n] *= 1 - rise[n];
            run.im[length + n] *= 1 - rise[n];
        }
        return wrapped(run, length, fade);
    }

    /** Two equal tones, so many cycles a loop either side of the centre. */
    public static Samples twoTones(int length, int cycles) {
        Samples loop = new Samples(length);
        for (int n = 0; n < length; n++) {
            double angleRad = 2 * Math.PI * ((long) n * cycles % length) / length;
            loop.re[n] = (float) Math.cos(angleRad);
            loop.im[n] = loop.re[n];
        }
        return loop;
    }

    /** A loop of unit power with its peaks held to about so far over that. */
    public static Samples crestReduced(Samples loop, int oversample, double clipDb) {
        CrestReducer reducer = new CrestReducer(oversample);
        return toUnitPower(
                Signals.through(loop, (x, count) -> reducer.reduce(x, count, (float) Decibels.toAmplitude(clipDb))));
    }

    public Samples loop() {
        return loop;
    }

    public Scheme scheme() {
        return scheme;
    }

    public Profile profile() {
        return profile;
    }

    /** Returns the symbols that the loop carries. */
    public Samples symbols() {
        return source.symbols;
    }

    /** Returns the symbols in a received copy of the loop, which must be in step with it and equalised. */
    public Samples demodulate(Samples heard) {
        IdealSetup flat = IdealSetup.linear(profile, ChannelModel.AWGN, 0);
        IdealChannel channel = new IdealChannel(flat, Equalizer.ZF, blocks, source.waveform.hasPrefix());
        channel.draw(new SplittableRandom(0));
        Samples run = Signals.slice(heard, 0, channel.capacity);
        SoftSymbols symbols = new SoftSymbols(source.symbolCount());
        int at = channel.carry(run, 1, 0, 0, new GaussianNoise(0));
        source.configure();
        source.waveform.demodulate(run, at, blocks, channel, scheme.modulation(), symbols);
        Samples values = Signals.slice(symbols.values, 0, source.symbolCount());
        return Likeness.of(values, source.symbols).undo(values);
    }

    private static BlockSource planned(IdealSetup setup, Scheme scheme, int blocks) {
        BlockSource source = new BlockSource(setup.profile(), scheme, blocks);
        source.plan(setup.firstDraw());
        return source;
    }

    private static Samples wrapped(Samples run, int length, int overhang) {
        Arithmetic.addScaled(run, length, 1, run, 0, overhang);
        return toUnitPower(Signals.slice(run, 0, length));
    }

    /** Scales a loop in place, as it may be long. */
    private static Samples toUnitPower(Samples loop) {
        Arithmetic.scale(loop, 0, (float) Math.sqrt(1 / Signals.meanPower(loop)), loop, 0, loop.capacity());
        return loop;
    }
}
