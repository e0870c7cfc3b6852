package lowcrest.modem;

import java.util.Objects;
import java.util.stream.IntStream;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/** What a received frame was when it left the modulator, for a receiver that knows the bytes that it should hold. */
public final class Replica {
    public final OutgoingFrame frame;
    public final Samples symbols;
    private final Modulator modulator;

    private int symbolCount;

    public Replica(Profile profile) {
        frame = new OutgoingFrame(profile);
        symbols = new Samples(Waveform.maxSymbols(profile, FrameLayout.maxBlocks(profile)));
        modulator = new Modulator(profile);
    }

    /** Of a frame that was demodulated. The mode, tree and loading are those that the frame itself carried. */
    public void build(ReceivedFrame heard, byte[] payload) {
        frame.plan.mode = Objects.requireNonNull(heard.mode);
        frame.header.unpack(heard.header.packed());
        frame.header.longPreamble = heard.header.longPreamble;
        frame.header.parameterBytes = heard.header.parameterBytes;
        frame.header.loadingBytes = heard.header.loadingBytes;
        frame.layout.set(frame.header);
        frame.plan.loading.set(
                IntStream.range(0, heard.loading.groups())
                        .map(heard.loading::level)
                        .toArray(),
                heard.loading.groups());
        System.arraycopy(heard.parameters, 0, frame.plan.parameters, 0, frame.header.parameterBytes);
        System.arraycopy(payload, 0, frame.payload, 0, payload.length);
        modulator.modulate(frame);
        symbolCount = frame.layout.payloadSymbols(modulator.framer.waveform(
                frame.plan.mode.waveform(), frame.plan.parameters, frame.header.parameterBytes));
        frame.plan.constellations().map(modulator.bits, symbolCount, 0, symbolCount, symbols);
    }

    public int symbolCount() {
        return symbolCount;
    }

    public int bitCount() {
        return frame.plan.constellations().bits(symbolCount);
    }

    /** Among the first {@link #bitCount} decisions. */
    public int wrongBits(byte[] decisions) {
        int wrong = 0;
        for (int n = bitCount() - 1; n >= 0; n--) {
            wrong += decisions[n] ^ modulator.bits[n];
        }
        return wrong;
    }
}
