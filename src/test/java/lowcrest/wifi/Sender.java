package lowcrest.wifi;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * An 802.11a transmitter that follows clause 17 step by step and shares no code with the receiver. {@code SenderTest} holds
 * it to the standard's worked example. Frames have unit power.
 */
public final class Sender {
    public static final List<Integer> RATES = List.of(6, 9, 12, 18, 24, 36, 48, 54);

    /** 133 and 171 octal, with the newest bit highest. */
    static final int GENERATOR_A = 0b1_011_011;

    static final int GENERATOR_B = 0b1_111_001;

    private static final String[] RATE_BITS = {"1101", "1111", "0101", "0111", "1001", "1011", "0001", "0011"};
    private static final int[] BITS_A_TONE = {1, 1, 2, 2, 4, 4, 6, 6};
    private static final int[][] GRAY_LEVELS = {{-1, 1}, {-3, -1, 3, 1}, {-7, -5, -1, -3, 7, 5, 1, 3}};
    /** Subcarriers −24, −20, ... 24. */
    private static final int[] SHORT = {1, -1, 1, -1, -1, 1, 0, -1, -1, 1, 1, 1, 1};

    private static final int[] LONG = {
        1, 1, -1, -1, 1, 1, -1, 1, -1, 1, 1, 1, 1, 1, 1, -1, -1, 1, 1, -1, 1, -1, 1, 1, 1, 1, 0, 1, -1, -1, 1, 1, -1, 1,
        -1, 1, -1, -1, -1, -1, -1, 1, 1, -1, -1, 1, -1, 1, -1, 1, 1, 1, 1
    };

    private static final int[] POLARITY = scramble(new int[127], 0x7F);

    /** Subcarriers −26 to 26 as I, Q pairs, for so many samples, of which the first lie before the period's start. */
    private record Field(List<Double> tones, int samples, int guard) {}

    private final List<Field> fields = new ArrayList<>();
    private int symbols;

    private Sender(int mbps, int length) {
        addShort(160);
        addLong(160, 32);
        int[] signal = new int[24];
        for (int n = 0; n < 4; n++) {
            signal[n] = RATE_BITS[RATES.indexOf(mbps)].charAt(n) - '0';
        }
        for (int n = 0; n < 12; n++) {
            signal[5 + n] = (length >> n) & 1;
        }
        signal[17] = Arrays.stream(signal).sum() % 2;
        addSymbols(encode(signal, 6), 1, false);
    }

    /** Random bytes that end with their FCS. */
    public static byte[] psdu(int length, long seed) {
        return withFcs(Fixtures.bytes(length - 4, seed));
    }

    public static byte[] withFcs(byte[] body) {
        CRC32 crc = new CRC32();
        crc.update(body);
        return ByteBuffer.allocate(body.length + 4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(body)
                .putInt((int) crc.getValue())
                .array();
    }

    public static Samples frame(int mbps, byte[] psdu, int scramblerSeed) {
        return frame(mbps, psdu, scramblerSeed, 1);
    }

    /** At a multiple of 20 MS/s. */
    public static Samples frame(int mbps, byte[] psdu, int scramblerSeed, int oversample) {
        Sender sender = new Sender(mbps, psdu.length);
        int tail = 16 + 8 * psdu.length;
        int[] data = new int[(tail + 6 + 4 * mbps - 1) / (4 * mbps) * 4 * mbps];
        for (int n = 0; n < 8 * psdu.length; n++) {
            data[16 + n] = (psdu[n / 8] >> (n % 8)) & 1;
        }
        data = scramble(data, scramblerSeed);
        Arrays.fill(data, tail, tail + 6, 0);
        sender.addSymbols(encode(data, mbps), bitsATone(mbps), false);
        return sender.synthesise(oversample);
    }

    /** A preamble and SIGNAL field that no payload follows. */
    static Samples header(int mbps, int length) {
        return new Sender(mbps, length).synthesise(1);
    }

    /** The preamble of 802.11n or 802.11ac around 48 header bits, and then ten symbols of QPSK. */
    static Samples later(String headerBits, boolean firstTurned) {
        Sender sender = new Sender(6, 14 * 3 - 3);
        int[] coded = encode(headerBits.chars().map(c -> c - '0').toArray(), 6);
        sender.addSymbols(Arrays.copyOf(coded, 48), 1, firstTurned);
        sender.addSymbols(Arrays.copyOfRange(coded, 48, 96), 1, true);
        sender.addShort(80);
        sender.addLong(80, 16);
        sender.addSymbols(scramble(new int[960], 1), 2, false);
        return sender.synthesise(1);
    }

    private static int[] scramble(int[] bits, int seed) {
        int[] out = new int[bits.length];
        for (int n = 0, state = seed; n < bits.length; n++) {
            int feedback = ((state >> 6) ^ (state >> 3)) & 1;
            state = ((state << 1) | feedback) & 0x7F;
            out[n] = bits[n] ^ feedback;
        }
        return out;
    }

    private static int[] encode(int[] bits, int mbps) {
        int[] out = new int[2 * bits.length];
        int count = 0;
        for (int n = 0, register = 0; n < bits.length; n++) {
            register = (register >> 1) | (bits[n] << 6);
            if (isSent(2 * n, mbps)) {
                out[count++] = Integer.bitCount(register & GENERATOR_A) % 2;
            }
            if (isSent(2 * n + 1, mbps)) {
                out[count++] = Integer.bitCount(register & GENERATOR_B) % 2;
            }
        }
        return Arrays.copyOf(out, count);
    }

    /** Whether this one of the outputs A0 B0 A1 B1 ... survives the puncturing. */
    static boolean isSent(int output, int mbps) {
        return mbps % 9 == 0 ? output % 6 != 3 && output % 6 != 4 : mbps != 48 || output % 4 != 3;
    }

    /** Which coded bit a symbol sends j-th: the standard's deinterleaver, where the receiver has its interleaver. */
    static int codedIndex(int j, int bitsATone) {
        int size = 48 * bitsATone;
        int s = Math.max(1, bitsATone / 2);
        int i = s * (j / s) + (j + 16 * j / size) % s;
        return 16 * i - (size - 1) * (16 * i / size);
    }

    static int bitsATone(int mbps) {
        return BITS_A_TONE[RATES.indexOf(mbps)];
    }

    /** A rail's coordinate for its bits, first bit highest. */
    static double level(int label, int bitsATone) {
        double unit = bitsATone == 1 ? 1 : Math.sqrt(1.5 / ((1 << bitsATone) - 1));
        return unit * GRAY_LEVELS[Math.max(0, bitsATone / 2 - 1)][label];
    }

    private void addShort(int samples) {
        double[] tones = new double[106];
        for (int n = 0; n < SHORT.length; n++) {
            tones[2 * (2 + 4 * n)] = Math.sqrt(13.0 / 6) * SHORT[n];
            tones[2 * (2 + 4 * n) + 1] = Math.sqrt(13.0 / 6) * SHORT[n];
        }
        add(tones, samples, 0);
    }

    private void addLong(int samples, int guard) {
        double[] tones = new double[106];
        Arrays.setAll(tones, n -> n % 2 == 0 ? LONG[n / 2] : 0);
        add(tones, samples, guard);
    }

    private void addSymbols(int[] coded, int bitsATone, boolean turned) {
        int size = 48 * bitsATone;
        int s = Math.max(1, bitsATone / 2);
        for (int first = 0; first < coded.length; first += size) {
            double[] tones = new double[106];
            for (int k = -26, at = 0; k <= 26; k++) {
                if (Math.abs(k) == 7 || Math.abs(k) == 21) {
                    tones[2 * (k + 26)] = (k == 21 ? -1 : 1) * (1 - 2 * POLARITY[symbols % 127]);
                    continue;
                }
                for (int rail = 0; k != 0 && rail < Math.min(2, bitsATone); rail++) {
                    int label = 0;
                    for (int n = 0; n < s; n++) {
                        label = 2 * label + coded[first + codedIndex(at++, bitsATone)];
                    }
                    tones[2 * (k + 26) + (turned ? 1 : rail)] = level(label, bitsATone);
                }
            }
            add(tones, 80, 16);
            symbols++;
        }
    }

    private void add(double[] tones, int samples, int guard) {
        fields.add(new Field(Arrays.stream(tones).boxed().toList(), samples, guard));
    }

    /** Each field runs one sample into the next, and both count half there, as in the worked example. */
    private Samples synthesise(int oversample) {
        int size = 64 * oversample;
        DoubleFFT_1D fft = new DoubleFFT_1D(size);
        Samples out = new Samples(
                oversample * fields.stream().mapToInt(Field::samples).sum() + 1);
        int at = 0;
        for (Field field : fields) {
            double[] period = new double[2 * size];
            for (int n = 0; n < 106; n++) {
                period[Math.floorMod(n - 52, 2 * size)] = field.tones.get(n) / Math.sqrt(52);
            }
            fft.complexInverse(period, false);
            int length = oversample * field.samples;
            for (int n = 0; n <= length; n++) {
                int index = 2 * Math.floorMod(n - oversample * field.guard, size);
                double weight = n == 0 || n == length ? 0.5 : 1;
                out.re[at + n] += (float) (weight * period[index]);
                out.im[at + n] += (float) (weight * period[index + 1]);
            }
            at += length;
        }
        return out;
    }
}
