package lowcrest.amplifier.polynomial;

import java.util.ArrayList;
import java.util.List;
import lowcrest.fault.BadInput;

/**
 * Which terms a memory polynomial has.
 *
 * @param order the highest order, so that powers run from 0 to one less
 * @param lead with {@code memory}, the delays run from −lead to memory
 * @param crossOrder the highest order of the terms whose amplitude is another sample's; under 2 for none
 * @param crossMemory their delays run to this, from −1 if there is a lead
 * @param crossLags their amplitudes lie up to so many samples either way
 */
public record Shape(int order, int lead, int memory, int crossOrder, int crossMemory, int crossLags) {
    public Shape {
        if (order < 1
                || order > 11
                || crossOrder > 11
                || Math.min(Math.min(lead, memory), Math.min(crossMemory, crossLags)) < 0
                || Math.max(lead, memory) > Term.MAX_REACH
                || crossMemory > 16
                || crossLags > 16) {
            throw new BadInput("a polynomial's orders go from 1 to 11, its lead and memory from 0 to " + Term.MAX_REACH
                    + ", and its cross memory and lags from 0 to 16");
        }
    }

    /** Those that differ only in their delay stand together, in its order. */
    public List<Term> terms() {
        List<Term> terms = new ArrayList<>();
        for (int power = 0; power < order; power++) {
            for (int delay = -lead; delay <= memory; delay++) {
                terms.add(new Term(delay, 0, power));
            }
        }
        for (int power = 1; power < crossOrder; power++) {
            for (int lag = -crossLags; lag <= crossLags; lag++) {
                for (int delay = -Math.min(1, lead); delay <= crossMemory && lag != 0; delay++) {
                    terms.add(new Term(delay, lag, power));
                }
            }
        }
        return terms;
    }

    /** The least shape that has the terms of both. */
    public Shape with(Shape other) {
        return new Shape(
                Math.max(order, other.order),
                Math.max(lead, other.lead),
                Math.max(memory, other.memory),
                Math.max(crossOrder, other.crossOrder),
                Math.max(crossMemory, other.crossMemory),
                Math.max(crossLags, other.crossLags));
    }
}
