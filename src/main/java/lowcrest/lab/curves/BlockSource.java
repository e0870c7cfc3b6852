package lowcrest.lab.curves;

import java.util.SplittableRandom;
import lowcrest.coding.Code;
import lowcrest.coding.Constellations;
import lowcrest.coding.Loading;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameHeader;
import lowcrest.modem.Framer;
import lowcrest.modem.Scheme;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.loading.SubcarrierLoader;

/** One scheme's waveform, planned for a known channel and fed with bits. */
final class BlockSource {
    final Waveform waveform;
    final byte[] bits;
    final Samples symbols;
    private final Scheme scheme;
    private final int blocks;
    private final byte[] parameters = new byte[FrameHeader.MAX_PARAMETER_BYTES];
    private final Loading loading;
    private SubcarrierLoader loader;
    private int parameterBytes;

    /** Makes runs of so many blocks. It starts planned for a flat channel. */
    BlockSource(Profile profile, Scheme scheme, int blocks) {
        this.scheme = scheme;
        this.blocks = blocks;
        waveform = scheme.waveform().kind().factory().apply(profile);
        waveform.useModulation(scheme.modulation());
        loading = new Loading(profile.subcarriers());
        loader = new SubcarrierLoader(profile.subcarriers(), Code.NONE);
        plan(profile.flatSnr());
        symbols = new Samples(symbolCount());
        bits = new byte[symbolCount() * scheme.modulation().bits() + 1];
    }

    /** The shortest run that is like the link's: one block, or a whole segment for a waveform that spans one. */
    static int leastBlocks(Profile profile, Scheme scheme) {
        return scheme.waveform().kind().factory().apply(profile).spansSegment() ? Framer.DEFAULT_TRAINING_SPACING : 1;
    }

    /** Makes later loadings suit a code. */
    void loadFor(Code code) {
        loader = new SubcarrierLoader(loading.subcarriers(), code);
    }

    /** Returns the scheme's modulation, or a loading with as many bits in all. */
    Constellations constellations() {
        return isLoaded() ? loading : scheme.modulation();
    }

    int symbolCount() {
        return waveform.symbols(blocks);
    }

    /** Plans for a fresh draw of the channel, if the waveform adapts to one. */
    void followDraw(IdealChannel channel, SplittableRandom fading) {
        if (scheme.waveform().planner().followsChannel()) {
            plan(channel.draw(fading));
        }
    }

    void plan(float[] subcarrierSnr) {
        if (isLoaded()) {
            loader.start(subcarrierSnr, 0, 0);
            loader.load(scheme.modulation().bits(), loading);
        }
        parameterBytes = scheme.waveform().planner().plan(subcarrierSnr, parameters);
        configure();
        parameterBytes = waveform.parameterBytes(parameterBytes, blocks);
        if (parameterBytes > parameters.length) {
            throw new BadInput("the side information of " + scheme.label() + " for " + blocks
                    + " blocks does not fit a frame; lower `frame-bytes`");
        }
    }

    void fillRandom(SplittableRandom random) {
        long word = 0;
        for (int n = 0; n < bits.length; n++) {
            word = n % Long.SIZE == 0 ? random.nextLong() : word >>> 1;
            bits[n] = (byte) (word & 1);
        }
    }

    /** Modulates the bits, and leaves the waveform ready to demodulate them: told of its own choices, without error. */
    void modulate(Samples out, int at) {
        constellations().map(bits, symbolCount(), 0, symbolCount(), symbols);
        configure();
        waveform.modulate(symbols, blocks, out, at);
        waveform.writeChoices(parameters);
        configure();
    }

    private boolean isLoaded() {
        return scheme.waveform().planner().loading() == Loads.ALWAYS;
    }

    /** Gives the waveform its parameters, which also readies it to demodulate the same run again. */
    void configure() {
        if (!waveform.configure(parameters, parameterBytes)) {
            throw new BadInput(scheme.label() + " cannot work on this profile: " + waveform.refusal());
        }
    }
}
