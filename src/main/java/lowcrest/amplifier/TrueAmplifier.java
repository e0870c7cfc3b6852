package lowcrest.amplifier;

import lowcrest.fault.BadInput;

/**
 * The amplifier that simulated air really has, which need not be the sender's model. No part of a sender may read it.
 *
 * @param model the amplifier at the start of the run
 */
public record TrueAmplifier(Amplifier model, Drift drift) {
    /** A saturation that moves by {@code db}, evenly over {@code durationS} from {@code startS}, and then stays. */
    public record Drift(double db, double durationS, double startS) {
        public static final Drift NONE = new Drift(0, 0, 0);

        public Drift {
            if (!(Math.abs(db) <= 20 && durationS >= 0 && startS >= 0)) {
                throw new BadInput(
                        "an amplifier may drift by up to 20 dB either way, and its times must not be negative");
            }
        }

        /** How far the saturation has moved by this time. */
        double dbAt(double timeS) {
            return timeS >= startS + durationS ? db : timeS <= startS ? 0 : db * (timeS - startS) / durationS;
        }
    }

    /** One that never changes. */
    public static TrueAmplifier steady(Amplifier model) {
        return new TrueAmplifier(model, Drift.NONE);
    }

    /** Whether a sender with this model knows it exactly, throughout. */
    public boolean isKnownBy(Amplifier believed) {
        return model.equals(believed) && drift.db == 0;
    }
}
