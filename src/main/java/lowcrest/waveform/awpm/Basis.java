package lowcrest.waveform.awpm;

import lowcrest.fault.BadInput;
import lowcrest.waveform.WaveformSettings;

/**
 * The pair of filters that splits a node of a packet tree. On the air it is one byte: the wavelet, plus 128 for real filters.
 *
 * @param wavelet {@link #SHANNON}, {@link #MEYER}, or the vanishing moments of Daubechies' wavelet; 1 is Haar's
 * @param real the paper's filters, which pass +f and −f alike; otherwise they are moved by a quarter of the node's band, so
 *     that each passes one half of it
 */
public record Basis(int wavelet, boolean real) {
    static final int SHANNON = 0;
    static final int MEYER = 127;
    public static final Basis IDEAL = new Basis(SHANNON, false);
    static final Basis PAPERS = new Basis(MEYER, true);
    private static final int MAX_MOMENTS = 20;
    private static final int REAL = 128;

    /** What the settings leave open is taken from {@code usual} where that fits. */
    public static Basis of(WaveformSettings settings, Basis usual) {
        String name = settings.word("basis", "");
        boolean real = (usual.real && !name.equals("shannon")
                        ? settings.choice("filters", "real", "one-sided")
                        : settings.choice("filters", "one-sided", "real"))
                .equals("real");
        int wavelet = switch (name) {
            case "" -> real ? MEYER : usual.wavelet;
            case "shannon" -> SHANNON;
            case "meyer" -> MEYER;
            case "haar" -> 1;
            default -> name.matches("db([1-9]|1\\d|20)") ? Integer.parseInt(name.substring(2)) : -1;
        };
        if (wavelet < 0) {
            throw new BadInput(
                    "basis must be shannon, meyer, haar, or db2 to db" + MAX_MOMENTS + ", got '" + name + "'");
        } else if (wavelet == SHANNON && real) {
            throw new BadInput("the shannon basis is one-sided; with filters=real, take basis=meyer");
        }
        return new Basis(wavelet, real);
    }

    public static boolean isCode(int code) {
        return code != REAL && (code % REAL <= MAX_MOMENTS || code % REAL == MEYER);
    }

    static Basis ofCode(int code) {
        return new Basis(code % REAL, code >= REAL);
    }

    public int code() {
        return wavelet + (real ? REAL : 0);
    }
}
