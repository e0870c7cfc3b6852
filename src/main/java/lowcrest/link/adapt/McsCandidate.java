package lowcrest.link.adapt;

import lowcrest.modem.Mode;
import lowcrest.modem.drive.Drive;

/** A mode and drive for one frame, and what is expected of them. It is reused. */
final class McsCandidate {
    /** Near a ceiling set by distortion, the channel's level still counts for this much. */
    static final double LEAST_SLOPE = 0.2;

    Candidate candidate;
    Mode mode;
    Drive drive;

    /** The model that judged it, and the code's place in the link's list. */
    ErrorModel model;

    int code;

    /** What its code needs, and its effective SNR over that, before any margin. */
    double neededDb;

    double excessDb;

    /** Decibels of effective SNR for each of the channel's level. */
    double slope;

    double spreadDb;
    double chance;

    /** The share of its bits that it is expected to deliver, now or by a short repeat; negative for no offer. */
    double worth = -1;

    double bitsPerSymbol;

    /** Expected bytes for each sample of air time. */
    double goodput;

    int trainingSpacing;
    int blocks;

    @SuppressWarnings("NullAway.Init") // the fields are read only once a search has written them
    McsCandidate() {}

    void withdraw() {
        worth = -1;
        bitsPerSymbol = 1;
        goodput = -1;
    }

    double value() {
        return worth * bitsPerSymbol;
    }

    void choose(Candidate candidate, Mode mode, Drive drive, ErrorModel model, int code, double bitsPerSymbol) {
        this.candidate = candidate;
        this.mode = mode;
        this.drive = drive;
        this.model = model;
        this.code = code;
        this.bitsPerSymbol = bitsPerSymbol;
    }

    void expect(double neededDb, double excessDb, double slope, double spreadDb, double chance, double worth) {
        this.neededDb = neededDb;
        this.excessDb = excessDb;
        this.slope = slope;
        this.spreadDb = spreadDb;
        this.chance = chance;
        this.worth = worth;
    }

    void copy(McsCandidate other) {
        choose(other.candidate, other.mode, other.drive, other.model, other.code, other.bitsPerSymbol);
        expect(other.neededDb, other.excessDb, other.slope, other.spreadDb, other.chance, other.worth);
        goodput = other.goodput;
        trainingSpacing = other.trainingSpacing;
        blocks = other.blocks;
    }
}
