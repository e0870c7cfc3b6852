package lowcrest.amplifier.fit;

import lowcrest.amplifier.fit.Expectation.Curve;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;

/**
 * The delay, phase and DC that one block of the recording shows.
 *
 * @param first the block's first sample, counted along the looping input
 * @param offset the position of its middle in the recording, less that in the input
 * @param phaseRad the carrier's in its middle, if it is read at that offset
 * @param radPerOffset how that phase turns as the offset grows, which is the block's mean frequency
 * @param energy the block's, as expected and at the gain that it was heard with
 * @param timingEnergy the error energy that a delay of one sample would cause, to first order
 * @param errorPower of what the gain and the delay leave unexplained
 */
record Mark(
        int first,
        int count,
        double offset,
        double phaseRad,
        double radPerOffset,
        double dcRe,
        double dcIm,
        double energy,
        double timingEnergy,
        double errorPower) {
    /** Rounding leaves about this share of the energy unexplained. */
    private static final double LEAST_ERROR = 1e-12;

    /** A first-order estimate of a delay holds while the error that it explains is under this share of the energy. */
    private static final double SMALL_DELAY = 0.01;

    private static final int MAX_STEPS = 4;

    /** Measures a block that lies near this offset and phase. */
    static Mark measure(
            Resampling recording,
            RecorderFaults faults,
            Expectation expected,
            int first,
            int count,
            double offset,
            double nearRad) {
        Curve curve = expected.curve(first, count);
        Mark mark = step(recording, faults, curve, first, offset, nearRad);
        double from = offset;
        for (int step = 1;
                step < MAX_STEPS && Math.pow(mark.offset - from, 2) * mark.timingEnergy > SMALL_DELAY * mark.energy;
                step++) {
            from = mark.offset;
            mark = step(recording, faults, curve, first, from, mark.phaseRad);
        }
        return mark;
    }

    /** The same block again, with better knowledge. */
    Mark again(Resampling recording, RecorderFaults faults, Expectation expected) {
        return measure(recording, faults, expected, first, count, offset, phaseRad);
    }

    double middle() {
        return first + count / 2.0;
    }

    /** The share of the block's energy that is the expected output. */
    double coherence() {
        return energy / (energy + errorPower * count);
    }

    double phaseAtRad(double otherOffset) {
        return phaseRad + radPerOffset * (otherOffset - offset);
    }

    /**
     * A block that is late by δ is g·(x − δx′). The part of x′ that is a multiple of x, which is most of it for a carrier off the centre,
     * only changes g. So δ comes from the rest.
     */
    private static Mark step(
            Resampling recording, RecorderFaults faults, Curve curve, int first, double offset, double nearRad) {
        Samples values = curve.values();
        int count = values.capacity();
        Samples error = faults.read(recording, first + offset - faults.drift() * count / 2, count);
        Samples carrier = faults.unwinding(-faults.radPerSample() * count / 2, count);
        Arithmetic.multiply(error, 0, count, carrier, 1, 0);
        Likeness signal = Likeness.of(error, values);
        subtract(values, signal.gainRe(), signal.gainIm(), error);

        Samples slopes = Signals.scaled(curve.slopes(), 1);
        Likeness alongSignal = Likeness.of(slopes, values);
        subtract(values, alongSignal.gainRe(), alongSignal.gainIm(), slopes);
        Likeness alongSlopes = Likeness.of(error, slopes);
        double gainPower = Math.pow(signal.gain(), 2) + Double.MIN_NORMAL;
        double late = -(alongSlopes.gainRe() * signal.gainRe() + alongSlopes.gainIm() * signal.gainIm()) / gainPower;
        subtract(slopes, -late * signal.gainRe(), -late * signal.gainIm(), error);

        Likeness dc = Likeness.of(error, carrier);
        double radPerOffset = alongSignal.gainIm() + faults.radPerSample();
        return new Mark(
                first,
                count,
                offset + late,
                nearRad + Math.IEEEremainder(signal.phaseRad() + radPerOffset * late - nearRad, 2 * Math.PI),
                radPerOffset,
                faults.dcRe() + dc.gainRe(),
                faults.dcIm() + dc.gainIm(),
                signal.energy() - signal.errorEnergy(),
                gainPower * alongSignal.errorEnergy(),
                (dc.energy() + LEAST_ERROR * signal.energy()) / count);
    }

    private static void subtract(Samples x, double gainRe, double gainIm, Samples from) {
        Samples turned = Signals.scaled(x, 1);
        Arithmetic.rotate(turned, 0, x.capacity(), (float) gainRe, (float) gainIm);
        Arithmetic.addScaled(turned, 0, -1, from, 0, x.capacity());
    }
}
