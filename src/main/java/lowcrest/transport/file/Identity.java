package lowcrest.transport.file;

import java.util.Arrays;
import lowcrest.coding.bits.BigEndian;
import lowcrest.link.arq.SessionSource;

/** The 32 bytes that tell files apart. Until a call is heard only the first four are known, the name, and zeros follow them. */
final class Identity {
    private Identity() {}

    static byte[] ofName(int name) {
        byte[] identity = new byte[FileFormat.DIGEST_BYTES];
        BigEndian.write(identity, 0, SessionSource.NAME_BYTES, name);
        return identity;
    }

    static int name(byte[] identity) {
        return (int) BigEndian.read(identity, 0, SessionSource.NAME_BYTES);
    }

    static boolean isOnlyName(byte[] identity) {
        for (int n = SessionSource.NAME_BYTES; n < identity.length; n++) {
            if (identity[n] != 0) {
                return false;
            }
        }
        return true;
    }

    /** Whether two identities are the same, as far as both are known. */
    static boolean agree(byte[] one, byte[] other) {
        return (isOnlyName(one) || isOnlyName(other)) ? name(one) == name(other) : Arrays.equals(one, other);
    }
}
