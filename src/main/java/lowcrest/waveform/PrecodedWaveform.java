package lowcrest.waveform;

import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Samples;
import org.jspecify.annotations.Nullable;

/** A unitary precoder in front of the cyclic-prefix modem, received with a one-tap equaliser. */
public final class PrecodedWaveform implements Waveform {
    private final int subcarriers;
    private final int blockSamples;
    private final Precoder precoder;
    private final BlockModem modem;
    private final Samples block;
    private final Samples response;
    private final float[] error;
    private final @Nullable SoftCanceller canceller;

    public PrecodedWaveform(Profile profile, Precoder precoder) {
        this.precoder = precoder;
        subcarriers = profile.subcarriers();
        blockSamples = profile.blockSamples();
        modem = new BlockModem(profile);
        block = new Samples(subcarriers);
        response = new Samples(subcarriers);
        error = new float[subcarriers];
        canceller = precoder.spreadsAlike() ? new SoftCanceller(subcarriers, precoder) : null;
    }

    @Override
    public boolean configure(byte[] parameters, int length) {
        return precoder.configure(parameters, length);
    }

    @Override
    public int parameterBytes(int planned, int blocks) {
        return precoder.parameterBytes(planned, blocks);
    }

    @Override
    public void writeChoices(byte[] parameters) {
        precoder.writeChoices(parameters);
    }

    @Override
    public @Nullable SoftCanceller canceller() {
        return canceller;
    }

    @Override
    public int bandAt(int subcarrier) {
        return precoder.bandAt(subcarrier);
    }

    @Override
    public int symbols(int blocks) {
        return blocks * subcarriers;
    }

    @Override
    public void modulate(Samples symbols, int blocks, Samples out, int at) {
        for (int b = 0; b < blocks; b++) {
            symbols.copyTo(b * subcarriers, block, 0, subcarriers);
            precoder.spread(block);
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
            if (canceller != null) {
                canceller.remember(error, b, blocks);
            }
            precoder.averageOverSymbols(error);
            precoder.identify(block, equalizer.gain(error[0]), modulation);
            precoder.despread(block);
            equalizer.unbias(block, error, subcarriers, symbols, b * subcarriers);
        }
    }

    @Override
    public int predictSnr(float[] subcarrierSnr, float[] symbolSnr) {
        for (int k = 0; k < subcarriers; k++) {
            error[k] = 1 / (1 + subcarrierSnr[k]);
        }
        precoder.averageOverSymbols(error);
        for (int k = 0; k < subcarriers; k++) {
            symbolSnr[k] = (1 - error[k]) / error[k];
        }
        return subcarriers;
    }
}
