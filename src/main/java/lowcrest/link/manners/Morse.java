package lowcrest.link.manners;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.link.wire.CallSign;

/**
 * A call sign in Morse (the international code), as a keyed tone with raised-cosine edges. One short <em>pip</em> of the tone is shaped for the
 * converter, and every dot and dash is made of its start, its steady middle and its end. It is read piece by piece.
 */
public final class Morse {
    /** 20 words a minute. */
    private static final double DOT_S = 0.06;

    private static final double EDGE_S = 0.005;

    /** Bounds the pip's memory at very high rates, where the edges are then shorter. */
    private static final int MOST_EDGE_SAMPLES = 1 << 16;

    /** The pip's start and end are each two edges long, so that the shaping has settled in its middle. */
    private static final int PIP_EDGES = 8;

    private static final int DASH_DOTS = 3;
    private static final int LETTER_GAP_DOTS = 3;
    private static final int WORD_GAP_DOTS = 7;
    private static final String CHARACTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/-";
    private static final List<String> CODES = List.of(
            (".- -... -.-. -.. . ..-. --. .... .. .--- -.- .-.. -- -. --- .--. --.- .-. ... - ..- ...- .-- -..- -.-- --.. "
                            + "----- .---- ..--- ...-- ....- ..... -.... --... ---.. ----. -..-. -....-")
                    .split(" ", -1));

    /** The first so many of these samples, which nobody may change. */
    public record Piece(Samples samples, int count) {}

    private final List<Piece> pieces = new ArrayList<>();

    /**
     * Makes the pieces.
     *
     * @param period the samples in one cycle of the tone, which lies above the carrier
     * @param shaper turns a pip whose tone has unit power into what the converter gets
     */
    public Morse(CallSign sign, double rateHz, int period, UnaryOperator<Samples> shaper) {
        int edge = period * (int) Math.ceil(Math.min(EDGE_S * rateHz, MOST_EDGE_SAMPLES) / period);
        long dot = period * Math.round(DOT_S * rateHz / period);
        if (dot < 3L * edge) {
            throw new BadInput("`callsign` needs a faster signal than " + Units.si(rateHz, "S/s") + " for its Morse");
        }
        Samples pip = shaper.apply(pip(edge, period));
        Piece start = new Piece(Signals.slice(pip, 0, 2 * edge), 2 * edge);
        Piece end = new Piece(Signals.slice(pip, (PIP_EDGES - 2L) * edge, 2 * edge), 2 * edge);
        Samples middle = Signals.slice(pip, 2L * edge, (PIP_EDGES - 4) * edge);
        Samples zeros = new Samples(middle.capacity());

        // Lengths count between the edges' middles. A word's gap on each side parts it from frames, which could pass
        // for dashes.
        repeat(zeros, WORD_GAP_DOTS * dot);
        for (char character : sign.text().toCharArray()) {
            for (char element : CODES.get(CHARACTERS.indexOf(character)).toCharArray()) {
                pieces.add(start);
                repeat(middle, (element == '-' ? DASH_DOTS : 1) * dot - 3L * edge);
                pieces.add(end);
                repeat(zeros, dot - edge);
            }
            repeat(zeros, (LETTER_GAP_DOTS - 1) * dot);
        }
        repeat(zeros, (WORD_GAP_DOTS - LETTER_GAP_DOTS) * dot);
    }

    /** Morse at a fixed power, for samples that go to the converter as they are. */
    public static Morse atPower(CallSign sign, double rateHz, int period, double power) {
        return new Morse(sign, rateHz, period, pip -> Signals.scaled(pip, Math.sqrt(power)));
    }

    public List<Piece> pieces() {
        return pieces;
    }

    public long samples() {
        return pieces.stream().mapToLong(Piece::count).sum();
    }

    private void repeat(Samples samples, long count) {
        for (long left = count; left > 0; left -= samples.capacity()) {
            pieces.add(new Piece(samples, (int) Math.min(left, samples.capacity())));
        }
    }

    private static Samples pip(int edge, int period) {
        Samples pip = new Samples(PIP_EDGES * edge);
        float[] rise = Windows.rise(edge);
        for (int n = 0; n < pip.capacity(); n++) {
            int fromEnd = Math.min(n, pip.capacity() - 1 - n);
            double amplitude = fromEnd < edge ? rise[fromEnd] : 1;
            double angle = 2 * Math.PI * (n % period) / period;
            pip.re[n] = (float) (amplitude * Math.cos(angle));
            pip.im[n] = (float) (amplitude * Math.sin(angle));
        }
        return pip;
    }
}
