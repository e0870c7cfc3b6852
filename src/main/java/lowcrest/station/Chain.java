package lowcrest.station;

import java.util.function.Consumer;
import java.util.function.Supplier;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.TransmitChain;

/**
 * The transmit chain as a station runs it. Its two halves may be on different threads.
 *
 * @param frames makes a frame for the protocol to seal and the chain to fill
 * @param modulator turns a sealed frame's bytes into samples
 * @param driver turns those into the converter's: crest reduction, back-off and predistortion
 * @param sent borrows each frame once the radio has taken it
 */
public record Chain(
        Supplier<OutgoingFrame> frames,
        Consumer<OutgoingFrame> modulator,
        Consumer<OutgoingFrame> driver,
        Consumer<OutgoingFrame> sent) {
    public static Chain of(Supplier<OutgoingFrame> frames, TransmitChain chain, Consumer<OutgoingFrame> sent) {
        return new Chain(frames, chain::modulate, chain::shape, sent);
    }
}
