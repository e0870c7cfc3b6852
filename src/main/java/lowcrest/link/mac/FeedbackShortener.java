package lowcrest.link.mac;

import lowcrest.link.Faintness;
import lowcrest.link.wire.Feedback;
import lowcrest.waveform.Profile;

/** Makes feedback fit for a weak way back: with the channel in a few bytes, so that its codeword can be repeated. */
final class FeedbackShortener {
    /** So many copies of the codeword make a frame stronger than the short preamble. */
    static final int REPEATS = 4;

    /** Under this SNR, the full message might not arrive. */
    private static final double WEAK_SNR = 4;

    /** Of the message last taken. */
    final Faintness faintness;

    private final Feedback fields;

    FeedbackShortener(Profile profile) {
        fields = new Feedback(profile.subcarriers());
        faintness = new Faintness(profile);
    }

    /** Takes a message, and returns whether it tells of a weak link. The way back is taken to be like the way there. */
    boolean isWeak(byte[] message, int length) {
        if (!fields.decode(message, length)) {
            return false;
        }
        faintness.take(fields);
        return fields.channel.meanGain() < WEAK_SNR * fields.channel.meanNoise();
    }

    /** Writes the message last taken in its brief form, and returns its length. */
    int writeBriefly(byte[] out) {
        return fields.encodeBriefly(out);
    }
}
