package lowcrest.lab.curves;

import java.util.function.Consumer;
import lowcrest.dsp.Samples;
import lowcrest.waveform.gmc.GaborBank;
import lowcrest.waveform.gmc.Window;
import lowcrest.waveform.loading.Crosstalk;

/** A frame of Gabor atoms that is received with the pulse itself, so that atoms which overlap disturb each other. */
public final class MatchedFrame {
    /**
     * What a channel makes of the atoms, where A[i][j] is the output at atom i for a unit symbol on atom j.
     *
     * @param gains A[i][i]
     * @param crosstalk |A[i][j]/A[i][i]|², off the diagonal
     */
    public record Response(Samples gains, Crosstalk crosstalk) {}

    private final int subcarriers;
    private final int rows;
    private final GaborBank bank;
    private final Samples burst;
    private final Samples spectrum;

    public MatchedFrame(int subcarriers, int rows, int periodSamples, int stepSamples, Window pulse) {
        this.subcarriers = subcarriers;
        this.rows = rows;
        bank = new GaborBank(subcarriers, periodSamples, stepSamples, pulse);
        burst = new Samples(bank.burstSamples(rows));
        spectrum = new Samples(subcarriers);
    }

    public int burstSamples() {
        return burst.capacity();
    }

    /** Synthesises the symbols, lets a channel change the burst in place, and analyses it. */
    public void carry(Samples symbols, Consumer<Samples> channel, Samples heard) {
        burst.clear(0, burst.capacity());
        bank.synthesise(symbols, rows, 1, burst, 0);
        channel.accept(burst);
        analyse(burst, heard);
    }

    public void analyse(Samples samples, Samples heard) {
        for (int row = 0; row < rows; row++) {
            bank.analyse(samples, 0, samples.capacity(), row, 1, spectrum);
            spectrum.copyTo(0, heard, row * subcarriers, subcarriers);
        }
    }

    /** The interference that the pulses' overlap causes by itself. */
    public Crosstalk overlap() {
        return probe(unchanged -> {}).crosstalk();
    }

    /** Sends each atom alone through a linear channel, which must be the same every time. */
    public Response probe(Consumer<Samples> channel) {
        int atoms = rows * subcarriers;
        Samples symbols = new Samples(atoms);
        Samples heard = new Samples(atoms);
        Samples gains = new Samples(atoms);
        double[][] leaks = new double[atoms][atoms];
        for (int sent = 0; sent < atoms; sent++) {
            symbols.re[sent] = 1;
            carry(symbols, channel, heard);
            symbols.re[sent] = 0;
            heard.copyTo(sent, gains, sent, 1);
            for (int atom = 0; atom < atoms; atom++) {
                leaks[atom][sent] = atom == sent ? 0 : heard.power(atom);
            }
        }
        for (int atom = 0; atom < atoms; atom++) {
            for (int sent = 0; sent < atoms; sent++) {
                leaks[atom][sent] /= gains.power(atom);
            }
        }
        return new Response(gains, Crosstalk.of(leaks));
    }
}
