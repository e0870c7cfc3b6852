package lowcrest.modem;

import lowcrest.coding.Constellations;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.frame.estimate.Observation;
import lowcrest.frame.estimate.PhaseTracker;
import lowcrest.waveform.Profile;
import lowcrest.waveform.SoftCanceller;
import lowcrest.waveform.Waveform;

/**
 * Gives a frame that has failed better soft bits, from what its decoder came to believe: by cancelling a precoder's interference or the
 * noise of a clip level that the header names, and by tracking a fast channel or a wandering phase.
 */
final class IterativeCanceller {
    private final Waveform[] waveforms;
    private final SymbolBeliefs beliefs = new SymbolBeliefs();
    private final SoftSymbols refined = new SoftSymbols(Observation.MAX_SYMBOLS);
    private final ClipCanceller clips;
    private final ChannelRefiner fading;
    private final int rowSymbols;
    private final boolean longBlocks;
    private final Correlator sums = new Correlator();

    /** The decoder's beliefs for {@link #believe}, and the new soft bits after {@link #refine}. */
    final float[] soft = new float[Observation.MAX_SYMBOLS * Modulation.MAX_BITS];

    IterativeCanceller(Profile profile) {
        waveforms = WaveformKind.instances(profile);
        clips = new ClipCanceller(profile);
        rowSymbols = profile.subcarriers();
        longBlocks = PhaseTracker.isLongBlock(profile.blockS());
        fading = new ChannelRefiner(profile.subcarriers());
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

        waveform.useModulation(mode.modulation());
        if (longBlocks) {
            turnRows(first);
        }
        SoftCanceller canceller = waveform.canceller();
        if (canceller != null) {
            if (frame.passes == 0) {
                startFrom(first);
            }
            canceller.cancel(first.symbols, first.errors, beliefs.means, beliefs.variances, first.count, refined);
        } else if (frame.clipping != Clipping.NONE) {
            clips.cancel(frame, waveform, beliefs.means, refined);
        } else {
            startFrom(first);
        }
        if (first.hasResponses) {
            fading.refine(refined, first.responses, beliefs, first.count);
        }
        constellations.demap(refined, first.count, soft, first.count, 0);
    }

    private void startFrom(Observation first) {
        first.symbols.values.copyTo(0, refined.values, 0, first.count);
        System.arraycopy(first.symbols.snr, 0, refined.snr, 0, first.count);
    }

    /** Turns each row of symbols, in place, to the phase at which it best matches the beliefs. */
    private void turnRows(Observation heard) {
        for (int at = 0; at + rowSymbols <= heard.count; at += rowSymbols) {
            Arithmetic.weight(beliefs.means, at, heard.symbols.snr, at, refined.values, 0, rowSymbols);
            double size = sums.correlate(heard.symbols.values, at, refined.values, 0, rowSymbols)
                    .magnitude();
            if (size > 0) {
                Arithmetic.rotate(
                        heard.symbols.values, at, rowSymbols, (float) (sums.re() / size), (float) (-sums.im() / size));
            }
        }
    }
}
