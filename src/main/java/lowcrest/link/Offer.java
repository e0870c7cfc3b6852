package lowcrest.link;

import lowcrest.modem.Drive;
import lowcrest.modem.Mode;

/** A mode and drive for one frame, and what is expected of them. It is reused. */
final class Offer {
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

    @SuppressWarnings("NullAway.Init") // the rest is read only once a search has written it
    Offer(Drive drive) {
        this.drive = drive;
    }

    void withdraw() {
        worth = -1;
        bitsPerSymbol = 1;
        goodput = -1;
    }

    double value() {
        return worth * bitsPerSymbol;
    }

    void copy(Offer other) {
        candidate = other.candidate;
        mode = other.mode;
        drive = other.drive;
        model = other.model;
        code = other.code;
        neededDb = other.neededDb;
        excessDb = other.excessDb;
        slope = other.slope;
        spreadDb = other.spreadDb;
        chance = other.chance;
        worth = other.worth;
        bitsPerSymbol = other.bitsPerSymbol;
        goodput = other.goodput;
    }
}
