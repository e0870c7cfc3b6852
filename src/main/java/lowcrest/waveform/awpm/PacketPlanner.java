package lowcrest.waveform.awpm;

import lowcrest.coding.bits.BigEndian;
import lowcrest.waveform.Advice;
import lowcrest.waveform.FixedPlanner;
import lowcrest.waveform.Loads;
import lowcrest.waveform.PacketTree;
import lowcrest.waveform.Planner;
import lowcrest.waveform.WaveformSettings;
import org.jspecify.annotations.Nullable;

/**
 * Writes AWPM's parameters. Only what differs from the usual follows the tree:
 *
 * <pre>
 *   tree | basis (1) | −α, β₀, β₁ (2 each)
 * </pre>
 *
 * The thresholds ask the receiver to prune the tree itself and feed that back. They count hundredths of a decibel, with
 * 65535 for infinity.
 *
 * @param loading whether a link that is free to choose may give each leaf its own modulation and power
 */
public record PacketPlanner(TreePruner pruner, int basisCode, boolean asksForAdvice, Loads loading) implements Planner {
    public static final String USAGE =
            "alpha=-14,beta0=0,beta1=inf,basis=shannon,\n  filters=one-sided|real,feedback=channel|tree,loading=off";

    public static final String FIXED_TREE_USAGE = "basis=meyer,filters=real";

    private static final int REQUEST_BYTES = 7;
    private static final int INFINITE = 0xFFFF;

    public static PacketPlanner of(WaveformSettings settings) {
        TreePruner pruner = new TreePruner(
                settings.decibels("alpha", -14),
                settings.decibels("beta0", 0),
                settings.decibels("beta1", Double.POSITIVE_INFINITY));
        return new PacketPlanner(
                pruner,
                Basis.of(settings, Basis.IDEAL).code(),
                settings.choice("feedback", "channel", "tree").equals("tree"),
                Loads.of(settings, Loads.NEVER) == Loads.NEVER ? Loads.NEVER : Loads.WHEN_FREE);
    }

    /** For the baselines with a fixed tree, whose one parameter is the basis, unless that is the paper's. */
    public static Planner ofFixedTree(WaveformSettings settings) {
        Basis basis = Basis.of(settings, Basis.PAPERS);
        return basis.equals(Basis.PAPERS) ? Planner.NONE : new FixedPlanner(basis.code(), 1, Loads.NEVER);
    }

    @Override
    public boolean followsChannel() {
        return true;
    }

    @Override
    public int plan(float[] subcarrierSnr, byte[] parameters) {
        return finish(parameters, pruner.prune(subcarrierSnr, parameters));
    }

    @Override
    public int plan(float[] subcarrierSnr, Advice tree, byte[] parameters) {
        if (tree.length == 0) {
            return plan(subcarrierSnr, parameters);
        }
        System.arraycopy(tree.bytes, 0, parameters, 0, tree.length);
        return finish(parameters, tree.length);
    }

    /**
     * The pruning that a frame's parameters ask of the receiver, or null.
     *
     * @param tree is overwritten
     * @param last is returned if it is the same, so that a steady link allocates nothing
     */
    static @Nullable TreePruner request(byte[] parameters, int length, PacketTree tree, @Nullable TreePruner last) {
        int at = tree.read(parameters, 0, length);
        if (at < 0 || length - at != REQUEST_BYTES) {
            return null;
        }
        double alphaDb = -readDb(parameters, at + 1);
        double beta0Db = readDb(parameters, at + 3);
        double beta1Db = readDb(parameters, at + 5);
        return last != null && last.alphaDb() == alphaDb && last.beta0Db() == beta0Db && last.beta1Db() == beta1Db
                ? last
                : new TreePruner(alphaDb, beta0Db, beta1Db);
    }

    /** Reads the tree and returns the basis' code, or −1 if the parameters are malformed. */
    static int read(byte[] parameters, int length, PacketTree tree) {
        int at = tree.read(parameters, 0, length);
        if (at == length) {
            return Basis.IDEAL.code();
        }
        return at > 0 && (length - at == 1 || length - at == REQUEST_BYTES) ? parameters[at] & 0xFF : -1;
    }

    private int finish(byte[] parameters, int treeBytes) {
        parameters[treeBytes] = (byte) basisCode;
        if (!asksForAdvice) {
            return treeBytes + (basisCode == Basis.IDEAL.code() ? 0 : 1);
        }
        writeDb(parameters, treeBytes + 1, -pruner.alphaDb());
        writeDb(parameters, treeBytes + 3, pruner.beta0Db());
        writeDb(parameters, treeBytes + 5, pruner.beta1Db());
        return treeBytes + REQUEST_BYTES;
    }

    private static void writeDb(byte[] bytes, int at, double db) {
        BigEndian.write(bytes, at, 2, Math.min(INFINITE, Math.round(100 * db)));
    }

    private static double readDb(byte[] bytes, int at) {
        long value = BigEndian.read(bytes, at, 2);
        return value == INFINITE ? Double.POSITIVE_INFINITY : value / 100.0;
    }
}
