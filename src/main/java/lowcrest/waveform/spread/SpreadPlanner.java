package lowcrest.waveform.spread;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import lowcrest.coding.wavelet.Spreading;
import lowcrest.coding.wavelet.WaveletMatrix;
import lowcrest.fault.BadInput;
import lowcrest.waveform.Planner;
import lowcrest.waveform.WaveformSettings;

/**
 * The user's matrix and its use, followed by the parameters of the waveform that carries the chips.
 *
 * @param format see {@link Family}
 * @param users how many share the air in a sweep with ideal knowledge; a node sends only its own signature
 */
public record SpreadPlanner(Family family, int format, int users, Planner carrier) implements Planner {
    public static final String RESPONSE_USAGE = "matrix=2x128";

    public static final String SIGNATURE_USAGE = "users=1,user=0,matrix=2x128";

    public static final String CODE_USAGE = "matrix=2x128,rate=1,decoder=mmse|map";

    private static final List<String> RATES = List.of("1", "1/2", "1/4");
    private static final List<String> DECIMAL_RATES = List.of("1.0", "0.5", "0.25");

    public static SpreadPlanner response(WaveformSettings settings) {
        return new SpreadPlanner(
                Family.RESPONSE, Family.format(Family.RESPONSE.matrix(settings, 2), 0, 0), 1, Planner.NONE);
    }

    /** Unless it is given, the matrix has just enough rows for the users. */
    public static SpreadPlanner signature(WaveformSettings settings) {
        int users = settings.whole("users", 1, 1, Family.MOST_ROWS);
        int user = settings.whole("user", 0, 0, Family.MOST_ROWS - 1);
        int needed = Math.max(users, user + 1);
        WaveletMatrix matrix = Family.SIGNATURE.matrix(settings, Math.max(2, Integer.highestOneBit(2 * needed - 1)));
        if (needed > matrix.rows()) {
            throw new BadInput("the matrix " + matrix.label() + " has signatures for " + matrix.rows()
                    + " users, numbered from 0; these settings need " + needed);
        }
        return new SpreadPlanner(Family.SIGNATURE, Family.format(matrix, user, 0), users, Planner.NONE);
    }

    /** Over OFDM. */
    public static SpreadPlanner code(WaveformSettings settings) {
        WaveletMatrix matrix = Family.CODE.matrix(settings, 2);
        int rate = DECIMAL_RATES.indexOf(settings.word("rate", ""));
        rate = rate >= 0 ? rate : RATES.indexOf(settings.choice("rate", RATES.toArray(String[]::new)));
        int map = settings.choice("decoder", "mmse", "map").equals("map") ? 1 : 0;
        return new SpreadPlanner(Family.CODE, Family.format(matrix, 2 * rate + map, 0), 1, Planner.NONE);
    }

    /** The same code over another waveform. */
    public SpreadPlanner over(int carrierId, Planner other) {
        return new SpreadPlanner(family, format - Family.carrierId(format) + carrierId, users, other);
    }

    /** The other users, who have the rows after this one's. */
    public List<SpreadPlanner> others() {
        Spreading own = Objects.requireNonNull(family.spreading(format));
        return IntStream.range(1, users)
                .map(n -> Family.format(
                        own.matrix(), (own.user() + n) % own.matrix().rows(), 0))
                .mapToObj(other -> new SpreadPlanner(family, other, 1, carrier))
                .toList();
    }

    @Override
    public int plan(float[] subcarrierSnr, byte[] parameters) {
        if (format == Family.USUAL) {
            return 0;
        }
        int carried = carrier.plan(subcarrierSnr, parameters);
        System.arraycopy(parameters, 0, parameters, family.bytes, carried);
        family.write(format, parameters);
        return family.bytes + carried;
    }

    @Override
    public boolean followsChannel() {
        return carrier.followsChannel();
    }
}
