package lowcrest.lab.curves;

import lowcrest.coding.ChannelCoder;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.lab.stats.ErrorTally;
import lowcrest.modem.Scheme;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/** Sends frames over an {@link IdealLink} and counts their errors. An instance serves one thread. */
final class BitErrorTrials {
    /** A frame's length: whole blocks, and for a code the most bytes that they hold, so that no bit is sent twice for free. */
    record Size(int blocks, int symbols, int bits, double symbolEnergy, int codewordBits) {
        /** With a length of codeword the bytes fill whole ones, and the few bits that then repeat count toward Eb. */
        static Size of(Profile profile, Scheme scheme, Code code, int frameBytes, int codewordBits) {
            int leastBytes = codewordBits == 0 ? frameBytes : code.wholeCodewordBytes(codewordBits, frameBytes);
            int blocks = BlockSource.leastBlocks(profile, scheme);
            Waveform waveform = new BlockSource(profile, scheme, blocks).waveform;
            int bitsPerSymbol = scheme.modulation().bits();

            while (waveform.symbols(blocks) * bitsPerSymbol < code.codedBits(leastBytes)) {
                blocks++;
            }
            int room = waveform.symbols(blocks) * bitsPerSymbol;
            int bytes = codewordBits == 0 ? code.capacityBytes(room) : leastBytes;
            return new Size(
                    blocks,
                    waveform.symbols(blocks),
                    code == Code.NONE ? room : 8 * bytes,
                    waveform.symbolEnergy(),
                    codewordBits);
        }
    }

    /** What some frames came to. Symbols are counted before the decoder. */
    record Counts(ErrorTally symbols, ErrorTally bits) {
        /** As a row, which shards store: the frames, and then the sums of each tally. */
        static final int WIDTH = 7;

        static Counts of(Size size, long[] row) {
            return new Counts(ErrorTally.of(size.symbols, row[0], row, 1), ErrorTally.of(size.bits, row[0], row, 4));
        }

        long[] row() {
            long[] row = new long[WIDTH];
            row[0] = bits.frames().trials();
            symbols.writeSums(row, 1);
            bits.writeSums(row, 4);
            return row;
        }
    }

    /** Far under the squared distance between any two points. */
    private static final float ROUNDING = 1e-7f;

    private final IdealLink link;

    private final Code code;
    private final Size size;
    private final int channelBits;
    private final ChannelCoder coder;
    private final byte[] data;
    private final byte[] decoded;
    private final float[] soft;
    private final Samples points;

    BitErrorTrials(IdealLink link, int subcarriers, Modulation modulation, Code code, Size size) {
        this.link = link;
        link.source.loadFor(code);
        this.code = code;
        this.size = size;
        channelBits = size.symbols * modulation.bits();
        data = new byte[size.bits / 8];
        decoded = new byte[data.length];
        coder = new ChannelCoder(subcarriers, data.length, channelBits, size.codewordBits);
        soft = new float[channelBits];
        points = new Samples(size.symbols);
    }

    Counts run(long seed, int frames, double noisePower) {
        link.seed(seed);
        Counts counts = new Counts(new ErrorTally(size.symbols), new ErrorTally(size.bits));
        for (int frame = 0; frame < frames; frame++) {
            if (code == Code.NONE) {
                link.source.fillRandom(link.data());
            } else {
                link.data().nextBytes(data);
                coder.encode(code, data, data.length, frame, link.source.bits, channelBits);
            }
            SoftSymbols received = link.send(noisePower);
            link.source.constellations().demap(received, size.symbols, soft, size.symbols, 0);
            int errors = code == Code.NONE ? wrongBits() : decode(frame);
            counts.bits.addFrame(errors);
            counts.symbols.addFrame(wrongSymbols(received));
        }
        return counts;
    }

    private int wrongBits() {
        int errors = 0;
        for (int n = 0; n < channelBits; n++) {
            errors += (Float.floatToRawIntBits(soft[n]) >>> 31) ^ link.source.bits[n];
        }
        return errors;
    }

    private int wrongSymbols(SoftSymbols received) {
        link.source.constellations().decide(received.values, 0, size.symbols, points);
        Arithmetic.addScaled(link.sent(), 0, -1, points, 0, size.symbols);
        int errors = 0;
        for (int n = 0; n < size.symbols; n++) {
            errors += points.power(n) > ROUNDING ? 1 : 0;
        }
        return errors;
    }

    private int decode(int scramblerSeed) {
        coder.decode(code, soft, channelBits, scramblerSeed, decoded, decoded.length);
        int errors = 0;
        for (int n = 0; n < data.length; n++) {
            errors += Integer.bitCount((data[n] ^ decoded[n]) & 0xFF);
        }
        return errors;
    }
}
