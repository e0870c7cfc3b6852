package lowcrest.lab.goodput;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One contender's runs in one setting, a run for each seed.
 *
 * @param worstAclrDb of the worst run
 * @param frames how many went in each waveform, loaded ones apart
 */
public record Score(
        String label,
        List<Double> goodputsBps,
        double backoffDb,
        double worstAclrDb,
        double worstFrameAclrDb,
        double lostShare,
        Map<String, Long> frames) {

    static Score of(String label, List<Trial> trials) {
        List<Trial.Frame> sent =
                trials.stream().flatMap(trial -> trial.frames().stream()).toList();
        return new Score(
                label,
                trials.stream().map(Trial::goodputBps).toList(),
                trials.stream().mapToDouble(Trial::backoffDb).average().orElseThrow(),
                trials.stream().mapToDouble(Trial::aclrDb).min().orElseThrow(),
                trials.stream().mapToDouble(Trial::worstAclrDb).min().orElseThrow(),
                (double) sent.stream().filter(frame -> !frame.arrived()).count() / sent.size(),
                sent.stream()
                        .collect(Collectors.groupingBy(
                                frame -> frame.mode().waveform().name()
                                        + (frame.mode().isLoaded() ? " loaded" : ""),
                                TreeMap::new,
                                Collectors.counting())));
    }

    public double goodputBps() {
        return goodputsBps.stream().mapToDouble(bps -> bps).average().orElseThrow();
    }

    /** The least and the greatest ratio to another's run on the same seed, and so the same fading. */
    public DoubleSummaryStatistics ratiosTo(Score other) {
        return IntStream.range(0, goodputsBps.size())
                .mapToDouble(n -> goodputsBps.get(n) / other.goodputsBps.get(n))
                .summaryStatistics();
    }
}
