package lowcrest.waveform.awpm;

import java.util.Arrays;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.ChirpDft;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/**
 * A single carrier with root-raised-cosine pulses. It must fit the same M subcarriers as any waveform, so a roll-off β leaves
 * a block K symbols, the largest even number up to M/(1 + β). Their DFT repeats over the band and is weighted by the pulse's
 * spectrum p. The receiver combines the two copies of a bin by their SNRs, and then equalises.
 */
final class RolledOffCarrier implements Waveform {
    private final int subcarriers;
    private final int blockSamples;
    private final int blockSymbols;
    private final BlockModem modem;
    private final ChirpDft dft;

    /** For each subcarrier: its bin of the symbols' DFT, and √(M/K)·p. */
    private final int[] bins;

    private final float[] pulse;
    private final Samples spectrum;
    private final Samples response;
    private final Samples folded;
    private final Samples foldedResponse;
    private final float[] unitNoise;
    private final float[] error;
    private final Correlator sums = new Correlator();

    RolledOffCarrier(Profile profile, double rolloff) {
        subcarriers = profile.subcarriers();
        blockSamples = profile.blockSamples();
        blockSymbols = 2 * (int) (subcarriers / (1 + rolloff) / 2 + 1e-9);
        modem = new BlockModem(profile);
        dft = new ChirpDft(blockSymbols);
        bins = new int[subcarriers];
        pulse = new float[subcarriers];
        for (int k = 0; k < subcarriers; k++) {
            bins[k] = Math.floorMod(k - subcarriers / 2, blockSymbols);
            double edge = (Math.abs(k + 0.5 - subcarriers / 2.0) / blockSymbols - (1 - rolloff) / 2) / rolloff;
            pulse[k] = (float) (Math.sqrt((double) subcarriers / blockSymbols)
                    * Math.cos(Math.PI / 2 * Math.max(0, Math.min(1, edge))));
        }
        spectrum = new Samples(subcarriers);
        response = new Samples(subcarriers);
        folded = new Samples(blockSymbols);
        foldedResponse = new Samples(blockSymbols);
        unitNoise = new float[blockSymbols];
        Arrays.fill(unitNoise, 1);
        error = new float[blockSymbols];
    }

    @Override
    public int symbols(int blocks) {
        return blocks * blockSymbols;
    }

    @Override
    public void modulate(Samples symbols, int blocks, Samples out, int at) {
        for (int b = 0; b < blocks; b++) {
            Arithmetic.scale(symbols, b * blockSymbols, unitaryGain(), folded, 0, blockSymbols);
            dft.forward(folded);
            for (int k = 0; k < subcarriers; k++) {
                spectrum.re[k] = pulse[k] * folded.re[bins[k]];
                spectrum.im[k] = pulse[k] * folded.im[bins[k]];
            }
            modem.synthesise(spectrum, out, at + b * blockSamples);
        }
    }

    @Override
    public void demodulate(
            Samples in, int at, int blocks, ChannelTrack channel, Modulation modulation, SoftSymbols symbols) {
        for (int b = 0; b < blocks; b++) {
            modem.analyse(in, at + b * blockSamples, spectrum);
            channel.nextBlock(response);
            fold(channel.noise());
            channel.equalizer().weigh(folded, foldedResponse, unitNoise, error, blockSymbols);
            dft.inverse(folded);
            channel.image().removeFromSamples(folded, 0, blockSymbols);
            Arithmetic.scale(folded, 0, unitaryGain(), folded, 0, blockSymbols);
            Arrays.fill(error, (float) (sums.sum(error, 0, blockSymbols) / blockSymbols));
            channel.equalizer().unbias(folded, error, blockSymbols, symbols, b * blockSymbols);
        }
    }

    @Override
    public int predictSnr(float[] subcarrierSnr, float[] symbolSnr) {
        Arrays.fill(error, 0);
        for (int k = 0; k < subcarriers; k++) {
            error[bins[k]] += pulse[k] * pulse[k] * subcarrierSnr[k];
        }
        double meanError = 0;
        for (float snr : error) {
            meanError += 1 / (1.0 + snr) / blockSymbols;
        }
        Arrays.fill(symbolSnr, 0, blockSymbols, (float) ((1 - meanError) / meanError));
        return blockSymbols;
    }

    @Override
    public int bandAt(int subcarrier) {
        return subcarriers;
    }

    /** Maximum-ratio combining, scaled so that each bin has unit noise and the response √SNR. */
    private void fold(float[] noise) {
        folded.clear(0, blockSymbols);
        float[] snr = foldedResponse.re;
        Arrays.fill(snr, Float.MIN_NORMAL);
        for (int k = 0; k < subcarriers; k++) {
            float weight = pulse[k] / noise[k];
            folded.re[bins[k]] += weight * (spectrum.re[k] * response.re[k] + spectrum.im[k] * response.im[k]);
            folded.im[bins[k]] += weight * (spectrum.im[k] * response.re[k] - spectrum.re[k] * response.im[k]);
            snr[bins[k]] += weight * pulse[k] * response.power(k);
        }
        for (int bin = 0; bin < blockSymbols; bin++) {
            float amplitude = (float) Math.sqrt(snr[bin]);
            foldedResponse.re[bin] = amplitude;
            folded.re[bin] /= amplitude;
            folded.im[bin] /= amplitude;
        }
    }

    private float unitaryGain() {
        return (float) (1 / Math.sqrt(blockSymbols));
    }
}
