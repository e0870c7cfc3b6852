package lowcrest.frame.sync;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Fft;
import lowcrest.frame.LongSync;
import lowcrest.frame.Training;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Profile;

/** Turns a comb that has been found into exact timing and carrier offset, by a matched filter for the known blocks after it. */
public final class LongAcquisition {
    /** The filter's highest output over its mean, which noise reaches once in a million proposals. */
    private static final double LEAST_PEAK = 21;

    /** Spacings by which the comb's carrier may be wrong, the likeliest first. */
    private static final int[] SLIPS = {0, 1, -1};

    private final Profile profile;
    private final Tuner tuner;
    private final int knownStart;
    private final int knownSamples;
    private final Fft fft;

    /** The conjugate of the known blocks' spectrum. */
    private final Samples matched;

    private final Samples samples;
    private final Samples tone;
    private final Mixer mixer = new Mixer();
    private final Correlator sums = new Correlator();
    private final Training training;
    private final BlockModem modem;
    private final Fft blockFft;
    private final Samples response;
    private final Samples summed;
    private final DelayProfile delays;
    private double meanDelaySamples;

    public LongAcquisition(Profile profile, Tuner tuner) {
        this.profile = profile;
        this.tuner = tuner;
        knownStart = LongSync.blockStart(profile, 0);
        knownSamples = LongSync.samples(profile) - knownStart;
        int span = CombSearch.mostDoubtSamples(profile);
        fft = new Fft(Integer.highestOneBit(knownSamples + span) << 1);
        matched = new Samples(fft.size());
        LongSync.synthesise(profile).copyTo(knownStart, matched, 0, knownSamples);
        fft.forward(matched);
        Arithmetic.scale(matched.im, 0, -1, matched.im, 0, fft.size());
        samples = new Samples(fft.size());
        tone = new Samples(knownStart);
        training = new Training(profile.subcarriers());
        modem = new BlockModem(profile);
        blockFft = new Fft(profile.subcarriers());
        response = new Samples(profile.subcarriers());
        summed = new Samples(profile.subcarriers());
        delays = new DelayProfile(profile);
    }

    /** Tunes the tuner to the frame that the search has proposed; false if no known blocks follow the comb. */
    public boolean acquire(CombSearch proposal) {
        long earliest = proposal.earliestStart();
        int starts = (int) (proposal.latestStart() - earliest);
        tuner.frameStart = earliest;
        tuner.gain = 1;
        tuner.readImage(knownStart, knownSamples, samples); // it has the same power, and is not blanked

        tuner.gain = (float) (1 / Math.sqrt(sums.energy(samples, 0, knownSamples) / knownSamples + Float.MIN_NORMAL));
        for (int slip : SLIPS) {
            tuner.carrierRadPerSample =
                    proposal.carrierRadPerSample() + 2 * Math.PI * slip * LongSync.SPACING / profile.oversample();
            int peak = findPeak(starts);
            if (peak >= 0) {
                tuner.frameStart += peak;
                tuner.carrierRadPerSample += residualRadPerSample();
                findPaths();
                return true;
            }
        }
        return false;
    }

    /** Where the channel's power is centred, after the frame's start. */
    public double meanDelaySamples() {
        return meanDelaySamples;
    }

    /** Returns the start with the strongest path, or −1 if none stands out. */
    private int findPeak(int starts) {
        tuner.read(knownStart, starts + knownSamples, samples);
        samples.clear(starts + knownSamples, fft.size() - starts - knownSamples);
        fft.forward(samples);
        Arithmetic.multiply(samples, 0, fft.size(), matched, 1, 0);
        fft.inverse(samples);
        float peak = Arithmetic.peakPower(samples, 0, starts);
        return peak > LEAST_PEAK * sums.energy(samples, 0, starts) / starts
                ? Arithmetic.firstAbove(samples, 0, starts, 0.9999f * peak)
                : -1;
    }

    /** From how far the tones turn between the comb's halves. */
    private double residualRadPerSample() {
        int half = knownStart / 2;
        tuner.read(0, knownStart, samples);
        double re = 0;
        double im = 0;
        for (int n = -2; n <= 2; n += n == -1 ? 2 : 1) {
            samples.copyTo(0, tone, 0, knownStart);
            mixer.mix(tone, 0, knownStart, 0, -2 * Math.PI * n * LongSync.SPACING / profile.oversample());
            sums.energyAndSum(tone, 0, half);
            double firstRe = sums.re();
            double firstIm = sums.im();
            sums.energyAndSum(tone, half, half);
            re += sums.re() * firstRe + sums.im() * firstIm;
            im += sums.im() * firstRe - sums.re() * firstIm;
        }
        return Math.atan2(im, re) / half;
    }

    /** Moves the start to the middle of the paths. */
    private void findPaths() {
        summed.clear(0, summed.capacity());
        for (int block = 0; block < LongSync.blocks(profile); block++) {
            tuner.read(LongSync.blockStart(profile, block), profile.blockSamples(), samples);
            modem.analyse(samples, 0, response);
            training.multiply(LongSync.training(block), response);
            Arithmetic.addScaled(response, 0, 1, summed, 0, summed.capacity());
        }
        blockFft.inverse(summed);
        delays.clear();
        delays.add(summed);
        delays.locate();
        long centre = Math.round(delays.centreChips() * profile.oversample());
        tuner.frameStart += centre;
        meanDelaySamples = delays.meanChips() * profile.oversample() - (double) centre;
    }
}
