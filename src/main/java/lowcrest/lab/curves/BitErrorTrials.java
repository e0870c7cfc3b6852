package lowcrest.lab.curves;

import lowcrest.coding.ChannelCoder;
import lowcrest.coding.Code;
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
            int bits = code == Code.NONE ? room : 8 * bytes;
            return new Size(blocks, waveform.symbols(blocks), bits, waveform.symbolEnergy(), codewordBits);
        }

        /** Reads the symbol errors, which are counted before the decoder, from a row. */
        ErrorTally symbolTally(long[] row) {
            return new ErrorTally(symbols, row[0], row[1], row[2], row[3]);
        }

        ErrorTally bitTally(long[] row) {
            return new ErrorTally(bits, row[0], row[4], row[5], row[6]);
        }
    }

    /** A row, which shards store, holds the frames and then the three sums of the symbols' tally and of the bits'. */
    static final int ROW_WIDTH = 7;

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

    BitErrorTrials(IdealLink link, Code code, Size size) {
        this.link = link;
        link.source.loadFor(code);
        this.code = code;
        this.size = size;
        channelBits = size.symbols * link.scheme.modulation().bits();
        data = new byte[size.bits / 8];
        decoded = new byte[data.length];
        coder = new ChannelCoder(link.setup.profile().subcarriers(), data.length, channelBits, size.codewordBits);
        soft = new float[channelBits];
        points = new Samples(size.symbols);
    }

    long[] run(long seed, int frames, double noisePower) {
        link.seed(seed);
        ErrorTally symbols = new ErrorTally(size.symbols);
        ErrorTally bits = new ErrorTally(size.bits);
        for (int frame = 0; frame < frames; frame++) {
            if (code == Code.NONE) {
                link.source.fillRandom(link.data);
            } else {
                link.data.nextBytes(data);
                coder.mapTo(link.source.constellations());
                coder.encode(code, data, data.length, frame, link.source.bits, channelBits);
            }
            SoftSymbols received = link.send(noisePower);
            link.source.constellations().demap(received, size.symbols, soft, size.symbols, 0);
            bits = bits.plus(code == Code.NONE ? ErrorTally.wrongSigns(link.source.bits, soft) : decode(frame));
            symbols = symbols.plus(wrongSymbols(received));
        }
        return new long[] {
            frames,
            symbols.badFrames(),
            symbols.errors(),
            symbols.squares(),
            bits.badFrames(),
            bits.errors(),
            bits.squares()
        };
    }

    private int wrongSymbols(SoftSymbols received) {
        link.source.constellations().decide(received.values, 0, size.symbols, points);
        Arithmetic.addScaled(link.source.symbols, 0, -1, points, 0, size.symbols);
        int errors = 0;
        for (int n = 0; n < size.symbols; n++) {
            errors += points.power(n) > ROUNDING ? 1 : 0;
        }
        return errors;
    }

    private int decode(int scramblerSeed) {
        coder.decode(code, soft, channelBits, scramblerSeed, decoded, decoded.length);
        return ErrorTally.wrongBits(data, decoded);
    }
}
