package lowcrest.modem;

import lowcrest.coding.Constellations;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Correlator;
import lowcrest.frame.estimate.Observation;
import lowcrest.waveform.Profile;
import lowcrest.waveform.SoftCanceller;
import lowcrest.waveform.Waveform;

/**
 * Gives a frame that has failed better soft bits, from what its decoder came to believe: by cancelling a precoder's
 * interference, or the noise of a clip level that the header names.
 */
final class IterativeCanceller {
    private final Waveform[] waveforms;
    private final SymbolBeliefs beliefs = new SymbolBeliefs();
    private final SoftSymbols refined = new SoftSymbols(Observation.MAX_SYMBOLS);
    private final ClipCanceller clips;
    private final Correlator sums = new Correlator();

    /** The decoder's beliefs for {@link #believe}, and the new soft bits after {@link #refine}. */
    final float[] soft = new float[Observation.MAX_SYMBOLS * Modulation.MAX_BITS];

    IterativeCanceller(Profile profile) {
        waveforms = WaveformKind.instances(profile);
        clips = new ClipCanceller(profile);
    }

    /** Takes the beliefs about a frame that has an observation, and returns the mean variance of its symbols. */
    double believe(ReceivedFrame frame, Mode mode) {
        int count = frame.observation.count;
        beliefs.take(mode.isLoaded() ? frame.loading : mode.modulation(), soft, count);
        return sums.sum(beliefs.variances, 0, count) / count;
    }

    void refine(ReceivedFrame frame, Mode mode) {
        Observation first = frame.observation;
        Constellations constellations = mode.isLoaded() ? frame.loading : mode.modulation();
        Waveform waveform = waveforms[mode.waveform().index()];
        waveform.configure(frame.parameters, frame.header.parameterBytes);

        SoftCanceller canceller = waveform.canceller();
        if (canceller != null) {
            canceller.cancel(first.symbols, first.errors, beliefs.means, beliefs.variances, first.count, refined);
        } else {
            clips.cancel(frame, waveform, beliefs.means, refined);
        }
        constellations.demap(refined, first.count, soft, first.count, 0);
    }
}
