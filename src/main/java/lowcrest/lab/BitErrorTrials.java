package lowcrest.lab;

import java.util.Arrays;
import lowcrest.coding.ChannelCoder;
import lowcrest.coding.Code;
import lowcrest.coding.Demapper;
import lowcrest.coding.Modulation;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/** Sends frames over an {@link IdealLink} and counts their errors. An instance serves one thread. */
final class BitErrorTrials {
    /** A frame's length: whole blocks, and for a code the most bytes that they hold, so that no bit is sent twice for free. */
    record Size(int blocks, int symbols, int bits) {
        static Size of(Profile profile, Scheme scheme, Code code, int leastBytes) {
            Waveform waveform = new BlockSource(profile, scheme, 1).waveform;
            int bitsPerSymbol = scheme.modulation().bits();
            int blocks = 1;
            while (waveform.symbols(blocks) * bitsPerSymbol < code.codedBits(leastBytes)) {
                blocks++;
            }
            int room = waveform.symbols(blocks) * bitsPerSymbol;
            int bytes = leastBytes;
            while (code.codedBits(bytes + 1) <= room) {
                bytes++;
            }
            return new Size(blocks, waveform.symbols(blocks), code == Code.NONE ? room : 8 * bytes);
        }
    }

    /** What some frames came to. Symbols are counted before the decoder. */
    static final class Counts {
        final ErrorTally bits;
        final ErrorTally symbols;
        long frames;
        long badFrames;

        Counts(Size size) {
            bits = new ErrorTally(size.bits);
            symbols = new ErrorTally(size.symbols);
        }

        void add(Counts other) {
            bits.add(other.bits);
            symbols.add(other.symbols);
            frames += other.frames;
            badFrames += other.badFrames;
        }
    }

    private final IdealLink link;
    private final Modulation modulation;
    private final Code code;
    private final Size size;
    private final int channelBits;
    private final ChannelCoder coder;
    private final byte[] data;
    private final byte[] decoded;
    private final float[] soft;
    private final byte[] symbolErrs;

    BitErrorTrials(IdealLink link, int subcarriers, Modulation modulation, Code code, Size size) {
        this.link = link;
        this.modulation = modulation;
        this.code = code;
        this.size = size;
        channelBits = size.symbols * modulation.bits();
        data = new byte[size.bits / 8];
        decoded = new byte[data.length];
        coder = new ChannelCoder(subcarriers, data.length, channelBits);
        soft = new float[channelBits];
        symbolErrs = new byte[size.symbols];
    }

    Counts run(long seed, int frames, double noisePower) {
        link.seed(seed);
        Counts counts = new Counts(size);
        for (int frame = 0; frame < frames; frame++) {
            if (code == Code.NONE) {
                link.source.fillRandom(link.data());
            } else {
                link.data().nextBytes(data);
                coder.encode(code, data, data.length, frame, link.source.bits, channelBits);
            }
            Demapper.demap(modulation, link.send(noisePower), size.symbols, soft, size.symbols, 0);
            int rawErrors = compareBits();
            int errors = code == Code.NONE ? rawErrors : decode(frame);
            int wrongSymbols = 0;
            for (byte errs : symbolErrs) {
                wrongSymbols += errs;
            }
            counts.bits.addFrame(errors);
            counts.symbols.addFrame(wrongSymbols);
            counts.frames++;
            counts.badFrames += errors > 0 ? 1 : 0;
        }
        return counts;
    }

    private int compareBits() {
        byte[] sent = link.source.bits;
        Arrays.fill(symbolErrs, (byte) 0);
        int errors = 0;
        for (int plane = 0; plane < channelBits; plane += size.symbols) {
            for (int n = 0; n < size.symbols; n++) {
                int wrong = (Float.floatToRawIntBits(soft[plane + n]) >>> 31) ^ sent[plane + n];
                symbolErrs[n] |= (byte) wrong;
                errors += wrong;
            }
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
