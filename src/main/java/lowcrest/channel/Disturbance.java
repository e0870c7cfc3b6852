package lowcrest.channel;

import lowcrest.dsp.Samples;

/** An unwanted signal without end, made for one sample rate and one signal bandwidth. Threads may share it. */
public interface Disturbance {
    /** One pass along it. */
    interface Source {
        /** Adds its next samples to the first {@code count}. */
        void addTo(Samples x, int count);
    }

    /** The share of its mean power that lies in the signal's bandwidth. */
    double shareInBand();

    /** The share of its mean power that stays in the sampled band when it is shifted so far. */
    double shareSampled(double shiftHz);

    /** Starts at a point that the seed picks, with this mean power over the whole sampled band. */
    Source start(double power, long seed);
}
