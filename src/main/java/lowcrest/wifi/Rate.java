package lowcrest.wifi;

import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import org.jspecify.annotations.Nullable;

/** The eight rates of IEEE 802.11's OFDM PHY (clause 17). */
public enum Rate {
    MBPS_6(0b1101, Modulation.BPSK, Code.CONV_1_2),
    MBPS_9(0b1111, Modulation.BPSK, Code.CONV_3_4),
    MBPS_12(0b0101, Modulation.QPSK, Code.CONV_1_2),
    MBPS_18(0b0111, Modulation.QPSK, Code.CONV_3_4),
    MBPS_24(0b1001, Modulation.QAM16, Code.CONV_1_2),
    MBPS_36(0b1011, Modulation.QAM16, Code.CONV_3_4),
    MBPS_48(0b0001, Modulation.QAM64, Code.CONV_2_3),
    MBPS_54(0b0011, Modulation.QAM64, Code.CONV_3_4);

    /** The SERVICE field, which comes before the PSDU. */
    static final int SERVICE_BYTES = 2;

    private static final int TAIL_BITS = 6;
    private static final Rate[] ALL = values();

    /** R1 to R4 of the SIGNAL field, R1 highest. */
    private final int field;

    final Modulation modulation;

    @SuppressWarnings("ImmutableEnumChecker") // a code never changes
    final Code code;

    Rate(int field, Modulation modulation, Code code) {
        this.field = field;
        this.modulation = modulation;
        this.code = code;
    }

    static @Nullable Rate ofField(int field) {
        for (Rate rate : ALL) {
            if (rate.field == field) {
                return rate;
            }
        }
        return null;
    }

    /** A symbol lasts 4 µs. */
    public int mbps() {
        return dataBits() / 4;
    }

    int codedBits() {
        return Layout.DATA_TONES * modulation.bits();
    }

    /** The symbols after SIGNAL that a PSDU of so many bytes takes. */
    int symbols(int length) {
        return (8 * (SERVICE_BYTES + length) + TAIL_BITS + dataBits() - 1) / dataBits();
    }

    private int dataBits() {
        return (int) Math.round(codedBits() * code.rate());
    }
}
