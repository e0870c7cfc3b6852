package lowcrest.waveform.wht;

import lowcrest.coding.Modulation;
import lowcrest.coding.bits.BigEndian;
import lowcrest.dsp.Samples;
import lowcrest.waveform.PrecodedWaveform;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * The precoder of every {@link Variant}. Its parameters are a {@link Selection} and then, if the receiver is told them, each
 * block's choice in ⌈log₂ candidates⌉ bits. Tables and scratch are made on first use, since most nodes never need them.
 */
final class PermutedWht extends PrecodedWaveform {
    /** No frame's parameters are longer. */
    private static final int MAX_CHOICE_BYTES = 1024;

    private final Variant variant;

    private final Selection usual;

    private final byte[] choices = new byte[MAX_CHOICE_BYTES];

    private Selection selection;
    private @Nullable HadamardSet matrices;
    private @Nullable PeakSearch search;
    private @Nullable BlindDetector detector;
    private int choiceAt;
    private int identified;

    PermutedWht(Variant variant, Profile profile) {
        super(profile, /* spreadsAlike= */ false);
        this.variant = variant;
        usual = variant.usual();
        selection = usual;
    }

    @Override
    public boolean configure(byte[] parameters, int length) {
        choiceAt = 0;
        if (length == 0) {
            select(usual);
            return !variant.sendsChoices();
        } else if (length < Selection.BYTES || (length > Selection.BYTES && !variant.sendsChoices())) {
            return false;
        }
        System.arraycopy(
                parameters, Selection.BYTES, choices, 0, Math.min(length, parameters.length) - Selection.BYTES);
        int code = (int) BigEndian.read(parameters, 0, Selection.BYTES);
        Selection read = code == selection.code() ? selection : Selection.read(parameters);
        if (read != null) {
            select(read);
        }
        return read != null;
    }

    @Override
    public int parameterBytes(int planned, int blocks) {
        return planned == 0 ? 0 : Selection.BYTES + (blocks * choiceBits() + 7) / 8;
    }

    @Override
    public void writeChoices(byte[] parameters) {
        for (int bit = choiceAt; bit % 8 != 0; bit++) {
            BigEndian.setBit(choices, bit, 0);
        }
        System.arraycopy(choices, 0, parameters, Selection.BYTES, (choiceAt + 7) / 8);
    }

    @Override
    protected void spread(Samples block) {
        int choice = variant == Variant.DOUBLE ? 1 : search().choose(block);
        for (int bit = choiceBits() - 1; bit >= 0; bit--) {
            BigEndian.setBit(choices, choiceAt++, (choice >> bit) & 1);
        }
        matrices().spread(selection.permute(), realMatrix(choice), block.re, block.re);
        matrices().spread(selection.permute(), choice % selection.matrices(), block.im, block.im);
    }

    @Override
    protected void identify(Samples block, float gain, Modulation modulation) {
        if (variant == Variant.SLM_BLIND) {
            if (detector == null) {
                detector = new BlindDetector(subcarriers);
            }
            identified = detector.identify(block, gain, modulation, selection.permute(), selection.matrices());
        }
    }

    @Override
    protected void despread(Samples block) {
        int choice = variant == Variant.DOUBLE ? 1 : identified;
        // A header may claim more blocks than it has choices for. Its payload then fails its CRC.
        for (int bit = 0; bit < choiceBits(); bit++) {
            choice = 2 * choice + BigEndian.bit(choices, choiceAt++ % (8 * MAX_CHOICE_BYTES));
        }
        matrices().despread(selection.permute(), realMatrix(choice), block.re, block.re);
        matrices().despread(selection.permute(), choice % selection.matrices(), block.im, block.im);
    }

    @Override
    public int bandAt(int subcarrier) {
        return subcarriers;
    }

    private int realMatrix(int choice) {
        return (variant.pairs() ? choice / selection.matrices() : choice) % selection.matrices();
    }

    private int choiceBits() {
        int candidates = variant.pairs() ? selection.matrices() * selection.matrices() : selection.matrices();
        return variant.sendsChoices() ? Integer.SIZE - Integer.numberOfLeadingZeros(candidates - 1) : 0;
    }

    private void select(Selection next) {
        if (!next.equals(selection)) {
            selection = next;

            search = null;
        }
    }

    private HadamardSet matrices() {
        if (matrices == null) {
            matrices = new HadamardSet(subcarriers);
        }
        return matrices;
    }

    private PeakSearch search() {
        if (search == null) {
            search = new PeakSearch(subcarriers, selection, variant.pairs());
        }
        return search;
    }
}
