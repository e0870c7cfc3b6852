package lowcrest.waveform;

import java.util.Arrays;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import org.jspecify.annotations.Nullable;

/**
 * A unitary precoder in front of the cyclic-prefix modem, received with a one-tap equaliser. A subclass is the precoder: the transform
 * from one block's symbols to its subcarriers, lowest frequency first. Its methods work in place.
 */
public abstract class PrecodedWaveform implements Waveform {
    protected final int subcarriers;
    private final int blockSamples;
    private final BlockModem modem;
    private final Samples block;
    private final Samples response;
    private final float[] error;
    private final Correlator sums = new Correlator();
    private final @Nullable BlockCanceller canceller;

    /** @param spreadsAlike whether it spreads symbols over several subcarriers, in the same way for every block */
    @SuppressWarnings("this-escape") // the canceller only keeps the reference
    protected PrecodedWaveform(Profile profile, boolean spreadsAlike) {
        subcarriers = profile.subcarriers();
        blockSamples = profile.blockSamples();
        modem = new BlockModem(profile);
        block = new Samples(subcarriers);
        response = new Samples(subcarriers);
        error = new float[subcarriers];
        canceller = spreadsAlike ? new BlockCanceller(subcarriers, this) : null;
    }

    protected abstract void spread(Samples block);

    /** Lets a precoder that is not told its choice find it, in an equalised block whose symbols have this gain. */
    protected void identify(Samples block, float gain, Modulation modulation) {}

    protected abstract void despread(Samples block);

    /**
     * Replaces a value for each subcarrier by one for each symbol: the mean over the subcarriers that carry it. Unless a precoder knows
     * better, a symbol has an equal share of each subcarrier in its {@linkplain #bandAt band}.
     */
    protected void averageOverSymbols(float[] values) {
        for (int at = 0, width; at < subcarriers; at += width) {
            width = bandAt(at);
            if (width > 1) {
                Arrays.fill(values, at, at + width, (float) (sums.sum(values, at, width) / width));
            }
        }
    }

    @Override
    public @Nullable SoftCanceller canceller() {
        return canceller;
    }

    @Override
    public int symbols(int blocks) {
        return blocks * subcarriers;
    }

    @Override
    public void modulate(Samples symbols, int blocks, Samples out, int at) {
        for (int b = 0; b < blocks; b++) {
            symbols.copyTo(b * subcarriers, block, 0, subcarriers);
            spread(block);
            modem.synthesise(block, out, at + b * blockSamples);
        }
    }

    @Override
    public void demodulate(
            Samples in, int at, int blocks, ChannelTrack channel, Modulation modulation, SoftSymbols symbols) {
        Equalizer equalizer = channel.equalizer();
        for (int b = 0; b < blocks; b++) {
            modem.analyse(in, at + b * blockSamples, block);
            channel.nextBlock(response);
            equalizer.weigh(block, response, channel.noise(), error, subcarriers);
            channel.image().removeFromSubcarriers(block, subcarriers);
            if (canceller != null) {
                canceller.remember(error, b, blocks);
            }
            averageOverSymbols(error);
            identify(block, equalizer.gain(error[0]), modulation);
            despread(block);
            equalizer.unbias(block, error, subcarriers, symbols, b * subcarriers);
        }
    }

    @Override
    public int predictSnr(float[] subcarrierSnr, float[] symbolSnr) {
        for (int k = 0; k < subcarriers; k++) {
            error[k] = 1 / (1 + subcarrierSnr[k]);
        }
        averageOverSymbols(error);
        for (int k = 0; k < subcarriers; k++) {
            symbolSnr[k] = (1 - error[k]) / error[k];
        }
        return subcarriers;
    }
}
