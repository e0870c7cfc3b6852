package lowcrest.link;

import java.util.function.Function;
import lowcrest.coding.Code;
import lowcrest.coding.Loading;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.modem.Mode;
import lowcrest.modem.Shaper;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.loading.SubcarrierLoader;

/**
 * Finds the loading, drive and code with the most expected goodput. Each step of the loader adds bits and takes a little SNR
 * from all symbols alike, so every step is a candidate.
 */
final class LoadingPolicy {
    /** A loading this far over a code's threshold is sure to arrive, and one this far under it is hopeless. */
    private static final double DECIDED_DB = 12;

    private final ModeChoices choices;
    private final int frameBytes;
    private final Function<Mode, Shaper.Expected> drive;
    private final ChannelForecast forecast;
    private final SubcarrierLoader loader;
    private final ErrorModel qpsk = new ErrorModel(Modulation.QPSK);
    private final float[] peakSnr;
    private final float[] subcarrierSnr;
    private final float[] symbolSnr;
    private double success;

    LoadingPolicy(LinkSettings settings, Function<Mode, Shaper.Expected> drive, ChannelForecast forecast) {
        this.drive = drive;
        this.forecast = forecast;
        choices = settings.choices();
        frameBytes = settings.frameBytes();
        int subcarriers = settings.profile().subcarriers();
        loader = new SubcarrierLoader(subcarriers, choices.codes().get(0));
        peakSnr = new float[subcarriers];
        subcarrierSnr = new float[subcarriers];
        symbolSnr = new float[subcarriers];
    }

    /** Writes the loading for a frame of about so many symbols that ends at {@code endSample}, and returns its mode. */
    Mode choose(Waveform waveform, long endSample, double marginDb, int symbols, Loading loading) {
        double doubt = forecast.predictEach(endSample, peakSnr);
        double uncertaintyDb = forecast.uncertaintyDb(endSample);

        Mode chosen = mode(0, 0);
        double chosenBits = 0;
        double best = -1;
        for (int m = 0; m < choices.modulations().size(); m++) {
            start(waveform, mode(m, 0), doubt);
            double namedBits =
                    choices.isModulationFree() ? 0 : mode(m, 0).modulation().bits();
            boolean hopeful = true;
            while (hopeful && loader.step()) {
                double bits = loader.bitsPerSymbol();
                if (bits < namedBits) {
                    continue;
                }
                double snrDb = Decibels.ofPower(loader.qpskSnr()) - marginDb;
                hopeful = namedBits == 0
                        && snrDb > qpsk.thresholdDb(choices.codes().get(0)) - DECIDED_DB;
                for (int c = 0; c < choices.codes().size(); c++) {
                    Code code = choices.codes().get(c);
                    double rate = bits * code.rate();
                    if (rate > best) {
                        double chance = qpsk.success(
                                code, snrDb, uncertaintyDb, frameBytes > 0 ? frameBytes : symbols * rate / 8);
                        if (chance * rate > best) {
                            best = chance * rate;
                            success = chance;
                            chosen = mode(m, c);
                            chosenBits = bits;
                        }
                    }
                }
            }
        }
        start(waveform, chosen, doubt);
        loader.load(chosenBits, loading);
        return chosen.loaded();
    }

    /** Keeps later loadings to this many bits on a subcarrier. */
    void limitBits(int most) {
        loader.limitBits(most);
    }

    /** The chance that the frame last chosen arrives. */
    double success() {
        return success;
    }

    private Mode mode(int modulation, int code) {
        return Mode.of(
                choices.fresh().kind(),
                choices.modulations().get(modulation),
                choices.codes().get(code));
    }

    private void start(Waveform waveform, Mode mode, double doubt) {
        Shaper.Expected expected = drive.apply(mode);
        double gain = Decibels.toPower(-expected.backoffDb());
        Arithmetic.scale(peakSnr, 0, (float) gain, subcarrierSnr, 0, peakSnr.length);
        waveform.predictSnr(subcarrierSnr, symbolSnr);
        loader.start(symbolSnr, gain * doubt, Decibels.toPower(expected.evmDb()));
    }
}
