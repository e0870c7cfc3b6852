package lowcrest.waveform.wht;

import lowcrest.fault.BadInput;
import lowcrest.waveform.FixedPlanner;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Planner;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.WaveformSettings;

/** The members of the WHT family that permute their matrices (Aquino and Mendes, 2017, sections IV to VI). */
public enum Variant {
    /** The lowest peak of U matrices. The receiver is told which. */
    SLM(4, Permute.COLUMNS),
    /** The same, but the receiver finds out for itself. */
    SLM_BLIND(4, Permute.ROWS),
    /** Matrix 0 for the real parts and matrix 1 for the imaginary ones. */
    DOUBLE(2, Permute.ROWS),
    /** The lowest peak of U² such pairs. The receiver is told which. */
    SLM_DOUBLE(4, Permute.COLUMNS);

    private final int usualMatrices;
    private final Permute usualPermute;

    Variant(int usualMatrices, Permute usualPermute) {
        this.usualMatrices = usualMatrices;
        this.usualPermute = usualPermute;
    }

    public Waveform create(Profile profile) {
        return new PermutedWht(this, profile);
    }

    /** Its settings and their defaults, for help. */
    public String usage() {
        return this == DOUBLE ? "permute=rows" : "u=4,limit=DB,permute=columns|rows,oversample=4";
    }

    /** A variant that sends no choices has no parameters either, while its settings are the usual ones. */
    public Planner planner(WaveformSettings settings) {
        String word = usualPermute == Permute.ROWS
                ? settings.choice("permute", "rows", "columns")
                : settings.choice("permute", "columns", "rows");
        Permute permute = word.equals("rows") ? Permute.ROWS : Permute.COLUMNS;
        if (this == SLM_BLIND && permute == Permute.COLUMNS) {
            throw new BadInput("slm-wht-wei needs permute=rows: permuted columns only reorder the"
                    + " symbols, so no receiver can tell the matrices apart");
        }
        Selection usual = usual();
        Selection selection = this == DOUBLE
                ? new Selection(usualMatrices, permute, usual.oversample(), 0)
                : new Selection(
                        whole(settings.number("u", usualMatrices)),
                        permute,
                        whole(settings.number("oversample", usual.oversample())),
                        settings.decibels("limit", 0));
        return !sendsChoices() && selection.equals(usual)
                ? Planner.NONE
                : new FixedPlanner(selection.code(), Selection.BYTES, Loads.NEVER);
    }

    Selection usual() {
        return new Selection(usualMatrices, usualPermute, 4, 0);
    }

    boolean sendsChoices() {
        return this == SLM || this == SLM_DOUBLE;
    }

    boolean pairs() {
        return this == DOUBLE || this == SLM_DOUBLE;
    }

    /** Zero, which no setting takes, for a fraction. */
    private static int whole(double value) {
        return value == Math.rint(value) ? (int) value : 0;
    }
}
