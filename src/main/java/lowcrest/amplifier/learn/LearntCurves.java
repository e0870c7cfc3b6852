package lowcrest.amplifier.learn;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A learnt amplifier's AM/AM and AM/PM for a steady carrier, up to its cap, as they are plotted.
 *
 * @param drive amplitudes, where 1 is the converter's full scale
 */
public record LearntCurves(List<Double> drive, List<Double> output, List<Double> phaseDeg) {
    private static final int STEPS = 60;

    public static LearntCurves of(LearntAmplifier model) {
        List<Double> drive = IntStream.rangeClosed(0, STEPS)
                .mapToObj(n -> model.cap() * n / STEPS)
                .toList();
        return new LearntCurves(
                drive,
                drive.stream().map(r -> r * model.gain(r)).toList(),
                drive.stream().map(r -> Math.toDegrees(model.phaseRad(r))).toList());
    }
}
