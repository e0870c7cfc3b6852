package lowcrest.transport.tunnel;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.fault.BadInput;

/**
 * A TUN interface as the user wants it. What is empty is left as the system has it.
 *
 * @param address IPv4, with the length of its network's prefix
 */
public record TunSettings(String name, Optional<Address> address, OptionalInt mtu) {
    /** The address as one number, most significant byte first. */
    public record Address(int bits, int prefixLength) {
        private static final Pattern FORM =
                Pattern.compile("(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})(?:/(\\d{1,2}))?");

        private static final int USUAL_PREFIX = 24;

        /** Reads {@code 10.9.0.1/24}. */
        public static Address parse(String text) {
            Matcher parts = FORM.matcher(text);
            boolean good = parts.matches();
            int bits = 0;
            for (int n = 1; good && n <= 4; n++) {
                int octet = Integer.parseInt(parts.group(n));
                good = octet <= 0xFF;
                bits = bits << 8 | octet;
            }
            int prefix = good && parts.group(5) != null ? Integer.parseInt(parts.group(5)) : USUAL_PREFIX;
            if (!good || bits == 0 || prefix < 1 || prefix > Integer.SIZE) {
                throw new BadInput("'" + text
                        + "' is not an IPv4 address such as 10.9.0.1/24; add IPv6 ones with 'ip address add'");
            }
            return new Address(bits, prefix);
        }

        int mask() {
            return -1 << (Integer.SIZE - prefixLength);
        }
    }

    private static final int LEAST_MTU = 68;

    public TunSettings {
        if (!name.matches("\\w[\\w.-]{0,14}")) {
            throw new BadInput(
                    "'" + name + "' cannot name an interface; use up to 15 letters and digits, as in lowcrest0");
        }
        if (mtu.isPresent() && (mtu.getAsInt() < LEAST_MTU || mtu.getAsInt() > Port.MAX_BYTES)) {
            throw new BadInput(
                    "the MTU must be from " + LEAST_MTU + " to " + Port.MAX_BYTES + ", got " + mtu.getAsInt());
        }
    }
}
