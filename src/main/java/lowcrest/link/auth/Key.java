package lowcrest.link.auth;

import javax.crypto.Mac;
import lowcrest.fault.BadInput;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;

/** The secret that two nodes share. */
public final class Key {
    private static final int LEAST_BYTES = 16;

    private final byte[] secret;

    public Key(byte[] secret) {
        if (secret.length < LEAST_BYTES) {
            throw new BadInput(
                    "a key needs at least " + LEAST_BYTES + " bytes; make one with: head -c 24 /dev/urandom | base64");
        }
        this.secret = secret.clone();
    }

    /** Returns an HMAC-SHA-256 under this key, for one thread. */
    public Mac newMac() {
        return HmacUtils.getInitializedMac(HmacAlgorithms.HMAC_SHA_256, secret);
    }
}
