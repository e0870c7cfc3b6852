package lowcrest.wifi;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import lowcrest.dsp.Samples;

/** A frame, copied out of the receiver. */
record Heard(
        long start,
        WifiFrame.Standard standard,
        int mbps,
        ByteBuffer psdu,
        boolean fcsOk,
        double snrDb,
        double evmDb,
        double paprDb,
        double carrierOffsetHz) {
    static final Set<Aid> ALL_AIDS = Set.copyOf(EnumSet.allOf(Aid.class));

    static Heard of(WifiFrame frame) {
        return new Heard(
                frame.start(),
                frame.standard(),
                frame.rate().mbps(),
                ByteBuffer.allocate(frame.length()).put(frame.psdu()).flip(),
                frame.fcsOk(),
                frame.snrDb(),
                frame.evmDb(),
                frame.paprDb(),
                frame.carrierOffsetHz());
    }

    static List<Heard> in(Samples stream) {
        return in(stream, ALL_AIDS, stream.capacity());
    }

    /** Feeds the stream in pieces of the given size. */
    static List<Heard> in(Samples stream, Set<Aid> aids, int piece) {
        List<Heard> frames = new ArrayList<>();
        WifiReceiver receiver = new WifiReceiver(frame -> frames.add(of(frame)), aids);
        for (int at = 0; at < stream.capacity(); at += piece) {
            receiver.accept(stream, at, Math.min(piece, stream.capacity() - at));
        }
        receiver.finish();
        return frames;
    }

    static Set<Aid> without(Aid aid) {
        return EnumSet.complementOf(EnumSet.of(aid));
    }

    boolean carries(byte[] sent) {
        return fcsOk && psdu.equals(ByteBuffer.wrap(sent));
    }
}
