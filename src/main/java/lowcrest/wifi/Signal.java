package lowcrest.wifi;

import java.util.Arrays;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.coding.bits.BigEndian;
import lowcrest.coding.bits.Codec;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.wifi.WifiFrame.Standard;

/**
 * The SIGNAL field, and the two symbols after it in which a later standard shows itself. Such a frame claims 6 Mbit/s. Then
 * 802.11n sends both symbols as BPSK turned by 90°, and 802.11ac the second; each ends them with a CRC-8.
 */
final class Signal {
    /** SIGNAL and those two. */
    static final int SYMBOLS = 3;

    private static final int BITS = Layout.DATA_TONES;
    private static final int MAX_BYTES = 6;
    private static final int CHECKED_BITS = 34;

    private final SymbolReader reader;
    private final SymbolMap map = new SymbolMap(Modulation.BPSK);
    private final Codec codec = Code.CONV_1_2.newCodec(MAX_BYTES);
    private final float[] soft = new float[Code.CONV_1_2.codedBits(MAX_BYTES)];
    private final byte[] bytes = new byte[MAX_BYTES];
    private final Samples points = new Samples(Layout.BINS);

    /** SIGNAL as it was sent. */
    final byte[] codedBits = new byte[soft.length + 1];

    Rate rate = Rate.MBPS_6;
    int length;
    Standard standard = Standard.A_G;

    Signal(SymbolReader reader) {
        this.reader = reader;
    }

    /** Reads from a reader that has just been rewound; false if the field is not a valid one. */
    boolean read() {
        reader.next();
        map.decide(reader.symbol, points);
        Layout.setPilots(0, points);
        reader.follow(points);
        map.demap(reader.symbol, soft, 0);
        decode(1);
        int field = (int) BigEndian.read(bytes, 0, 3);
        Rate named = Rate.ofField(field >> 20);
        length = (Integer.reverse(field) >>> 13) & Layout.MAX_LENGTH;
        boolean reserved = BigEndian.bit(bytes, 4) == 1;
        if (named == null || reserved || length == 0 || Integer.bitCount(field) % 2 == 1 || (field & 0x3F) != 0) {
            return false;
        }
        rate = named;
        codec.encode(bytes, 3, codedBits);
        standard = rate == Rate.MBPS_6 && rate.symbols(length) > SYMBOLS ? readLaterStandard() : Standard.A_G;
        return true;
    }

    private Standard readLaterStandard() {
        boolean first = readEitherWay(1);
        if (!readEitherWay(2)) {
            return Standard.A_G;
        }
        decode(2);
        int crc = 0xFF;
        for (int n = 0; n < CHECKED_BITS; n++) {
            crc = ((crc << 1) & 0xFF) ^ (((crc >> 7) ^ BigEndian.bit(bytes, n)) * 0x07);
        }
        // The CRC, inverted, and then the tail.
        boolean good = (BigEndian.read(bytes, 4, 2) & 0x3FFF) == (crc ^ 0xFF) << 6;
        return !good ? Standard.A_G : first ? Standard.N : Standard.AC;
    }

    /** Demaps a symbol on the axis that holds more of its power, and returns whether that is the turned one. */
    private boolean readEitherWay(int index) {
        reader.next();
        points.clear(0, Layout.BINS);
        Layout.setPilots(index, points);
        reader.follow(points);
        SoftSymbols symbol = reader.symbol;
        double excess = 0;
        for (int k : Layout.DATA_BINS) {
            excess += symbol.snr[k] * (Math.abs(symbol.values.im[k]) - Math.abs(symbol.values.re[k]));
        }
        if (excess > 0) {
            Arithmetic.rotate(symbol.values, 0, Layout.BINS, 0, -1);
        }
        map.demap(symbol, soft, (index - 1) * BITS);
        return excess > 0;
    }

    /** These fields end with their tail inside a byte. The codec expects one after it, which could only be firm zeros. */
    private void decode(int symbols) {
        float firmest = 0;
        for (int n = 0; n < symbols * BITS; n++) {
            firmest = Math.max(firmest, Math.abs(soft[n]));
        }
        Arrays.fill(soft, symbols * BITS, soft.length, firmest);
        codec.decode(soft, Code.CONV_1_2.codedBits(3 * symbols), bytes, 3 * symbols);
    }
}
