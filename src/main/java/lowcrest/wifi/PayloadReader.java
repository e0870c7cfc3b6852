package lowcrest.wifi;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.Codec;
import lowcrest.coding.bits.Crc32;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.frame.sync.ImageCanceller;
import lowcrest.frame.sync.Tuner;

/**
 * Reads the frame that the tuner has been set to. What is decoded is encoded again, which gives the points that were sent.
 * EVM and IQ imbalance are measured against them; and if the FCS is bad most are still right, so they serve as training for a
 * second reading.
 */
final class PayloadReader {
    private static final int MAX_BYTES = Rate.SERVICE_BYTES + Layout.MAX_LENGTH;
    private static final int MAX_CODED_BITS = Layout.MAX_SYMBOLS * Layout.DATA_TONES + Rate.MBPS_54.codedBits();
    /** So many symbols of a frame are searched for the mirror image. */
    private static final int IMAGE_SYMBOLS = 8;

    final Signal signal;

    private final Set<Aid> aids;
    private final Synchroniser synchroniser;
    final ChannelEstimate channel;
    final SymbolReader reader;
    private final ImageCanceller canceller;
    private final Map<Rate, Codec> codecs = new EnumMap<>(Rate.class);
    private final Map<Modulation, SymbolMap> maps = new EnumMap<>(Modulation.class);
    private final Crc32 crc = new Crc32();
    private final Correlator sums = new Correlator();
    private final float[] soft = new float[MAX_CODED_BITS];
    private final byte[] codedBits = new byte[MAX_CODED_BITS];
    private final byte[] decoded = new byte[MAX_BYTES];
    /** The first reading's symbols. */
    private final Samples equalised = new Samples(Layout.MAX_SYMBOLS * Layout.BINS);

    private final Samples points = new Samples(Layout.BINS);
    private final Samples spectrum = new Samples(Layout.BINS);
    private final Samples other = new Samples(Layout.BINS);

    PayloadReader(Tuner tuner, Synchroniser synchroniser, Set<Aid> aids) {
        this.synchroniser = synchroniser;
        this.aids = aids;
        channel = new ChannelEstimate(aids);
        reader = new SymbolReader(tuner, channel, aids);
        signal = new Signal(reader);
        canceller = new ImageCanceller(tuner);
        for (Rate rate : Rate.values()) {
            codecs.put(rate, rate.code.newCodec(MAX_BYTES));
            maps.computeIfAbsent(rate.modulation, SymbolMap::new);
        }
    }

    /** Fills in {@link #signal}; false if it is not valid. */
    boolean readSignal() {
        estimate(0);
        return signal.read();
    }

    /** Fills in the PSDU, the FCS's verdict, SNR and EVM, once the whole frame has arrived. */
    void read(WifiFrame frame) {
        int symbols = 1 + signal.rate.symbols(signal.length);
        estimate(0); // again, since more is known of the DC by now
        frame.snr = channel.snr();
        demodulate(symbols, /* known= */ false);
        frame.fcsOk = decode(symbols, frame.psdu);
        if (aids.contains(Aid.IMAGE_CANCELLING)) {
            learnImage(Math.min(symbols, IMAGE_SYMBOLS));
        }
        if (!frame.fcsOk && aids.contains(Aid.SECOND_READING)) {
            estimate(symbols);
            demodulate(symbols, /* known= */ true);
            frame.fcsOk = decode(symbols, frame.psdu);
        }
        frame.errorPower = errorPower(symbols);
    }

    /** Estimates the channel from the long symbols and so many after them, and rewinds. */
    private void estimate(int symbols) {
        channel.clear();
        points.clear(0, Layout.BINS);
        System.arraycopy(Layout.LONG, 0, points.re, 0, Layout.BINS);
        reader.readLong(spectrum, other);
        channel.add(spectrum, points);
        channel.add(other, points);
        for (int n = 0; n < symbols; n++) {
            reader.reread(n, spectrum);
            setSentPoints(n);
            channel.add(spectrum, points);
        }
        channel.solve(synchroniser.meanDelaySamples);
        reader.rewind(synchroniser.turnVariance);
    }

    private void demodulate(int symbols, boolean known) {
        SymbolMap map = map(signal.rate.modulation);
        for (int n = 0; n < symbols; n++) {
            reader.next();
            if (known || n == 0) {
                setSentPoints(n);
            } else if (aids.contains(Aid.DECISIONS)) {
                map.decide(reader.symbol, points);
            } else {
                points.clear(0, Layout.BINS);
            }
            Layout.setPilots(n, points);
            reader.follow(points);
            if (!known) {
                reader.symbol.values.copyTo(0, equalised, n * Layout.BINS, Layout.BINS);
            }
            if (n > 0) {
                map.demap(reader.symbol, soft, (n - 1) * signal.rate.codedBits());
            }
        }
    }

    /** The padding after the tail is outside the codeword, so its bits are taken as they were heard. */
    private boolean decode(int symbols, byte[] psdu) {
        int bytes = Rate.SERVICE_BYTES + signal.length;
        int codeword = signal.rate.code.codedBits(bytes);
        Codec codec = Objects.requireNonNull(codecs.get(signal.rate));
        codec.decode(soft, codeword, decoded, bytes);
        codec.encode(decoded, bytes, codedBits);
        for (int n = codeword; n < (symbols - 1) * signal.rate.codedBits(); n++) {
            codedBits[n] = (byte) (soft[n] < 0 ? 1 : 0);
        }
        Whitener.descramble(decoded, signal.length, psdu);
        return signal.length > Crc32.BYTES && crc.matchesFcs(psdu, signal.length - Crc32.BYTES);
    }

    private void learnImage(int symbols) {
        for (int n = 0; n < symbols; n++) {
            reader.reread(n, spectrum);
            reader.rereadImage(n, other);
            setSentPoints(n);
            Arithmetic.multiply(points, 0, Layout.BINS, channel.response, 1, 0);
            Arithmetic.addScaled(points, 0, -1, spectrum, 0, Layout.BINS);
            canceller.add(spectrum, other, Layout.LOWEST, Layout.CENTRE - Layout.LOWEST);
            canceller.add(spectrum, other, Layout.CENTRE + 1, Layout.CENTRE - Layout.LOWEST);
        }
        canceller.correct(symbols * Layout.TONES);
    }

    /** The mean of |z − x|² over the 52 subcarriers of every symbol after SIGNAL. */
    private double errorPower(int symbols) {
        double total = 0;
        for (int n = 1; n < symbols; n++) {
            setSentPoints(n);
            Arithmetic.addScaled(equalised, n * Layout.BINS, -1, points, 0, Layout.BINS);
            total += sums.energy(points, 0, Layout.BINS);
        }
        return total / ((symbols - 1) * Layout.TONES);
    }

    private void setSentPoints(int symbol) {
        if (symbol == 0) {
            map(Modulation.BPSK).map(signal.codedBits, 0, points);
        } else {
            map(signal.rate.modulation).map(codedBits, (symbol - 1) * signal.rate.codedBits(), points);
        }
        Layout.setPilots(symbol, points);
    }

    private SymbolMap map(Modulation modulation) {
        return Objects.requireNonNull(maps.get(modulation));
    }
}
