package lowcrest.link.adapt;

import java.util.List;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;

/** What one modulation needs to arrive under each of a link's codes, which must be of one family. */
final class ErrorModel {
    /** However much the receiver holds of a frame, its repeat is made to bring this share of what the code needs. */
    private static final double LEAST_REPEAT_SHARE = 0.35;

    /** A code that has less than this to spare for noise is too near its limit for erasures alone. */
    private static final double LEAST_LACK = 0.02;

    final Modulation modulation;
    final EffectiveSnrMap bits;
    /** What it needs under the middle one of the codes. */
    final double usualSnr;

    final boolean isRateless;

    private final EffectiveSnrMap binary;
    private final List<Threshold> thresholds;

    ErrorModel(Modulation modulation, List<Code> codes) {
        this.modulation = modulation;
        isRateless = codes.get(0).isRateless();
        EffectiveSnrMap.Measure measure = codes.get(0).isIterative()
                ? EffectiveSnrMap.Measure.INFORMATION
                : EffectiveSnrMap.Measure.BHATTACHARYYA;
        bits = EffectiveSnrMap.of(modulation, measure);
        binary = EffectiveSnrMap.of(Modulation.QPSK, measure);
        thresholds = codes.stream().map(code -> Threshold.of(modulation, code)).toList();
        usualSnr = Decibels.toPower(thresholds.get(codes.size() / 2).snrDb());
    }

    /** Of the code at this place in the list. */
    Threshold threshold(int code) {
        return thresholds.get(code);
    }

    /** The place of the last code whose threshold this SNR meets, or of the first if there is none. */
    int highestCodeAt(double snrDb) {
        int code = thresholds.size() - 1;
        while (code > 0 && thresholds.get(code).snrDb() > snrDb) {
            code--;
        }
        return code;
    }

    /** The information in each bit, under an iterative code. */
    double information(double snrDb) {
        return 1 - bits.at((float) Decibels.toPower(snrDb));
    }

    /** The inverse of {@link #information}. */
    double snrDbFor(double information) {
        return Decibels.ofPower(bits.snrFor(1 - information));
    }

    /** The SNR at which QPSK's bits would be as sure as these. Those of a frame and its repeat add up. */
    double binarySnr(double snrDb) {
        return binary.snrFor(bits.at((float) Decibels.toPower(snrDb)));
    }

    /** What is left of a need, for a frame of which the receiver already holds this {@link #binarySnr}. */
    double remainingDb(double neededDb, double heldSnr) {
        if (heldSnr == 0) {
            return neededDb;
        }
        double needed = binarySnr(neededDb);
        double left = Math.max(LEAST_REPEAT_SHARE * needed, needed - heldSnr);
        return Decibels.ofPower(bits.snrFor(binary.at((float) left)));
    }

    /** Returns what the rest of a frame needs if this share of its bits lack so much; 100 dB if nothing is enough. */
    double neededBesideErasuresDb(double neededDb, double share, double lack) {
        if (share == 0) {
            return neededDb;
        }
        double allowed = (bits.at((float) Decibels.toPower(neededDb)) - share * lack) / (1 - share);
        return allowed > LEAST_LACK ? Math.max(neededDb, Decibels.ofPower(bits.snrFor(allowed))) : 100;
    }

    /** Returns the effective SNR of a frame in which this share of the bits lack so much, and the rest have this SNR. */
    double withErasuresDb(double snrDb, double share, double lack) {
        return share == 0
                ? snrDb
                : Decibels.ofPower(bits.snrFor((1 - share) * bits.at((float) Decibels.toPower(snrDb)) + share * lack));
    }
}
