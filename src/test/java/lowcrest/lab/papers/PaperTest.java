package lowcrest.lab.papers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.lab.Plot;
import lowcrest.lab.Sweeper;
import org.junit.jupiter.api.Test;

/** At a tenth of the quick effort, so only the claims that are far from their tolerances are held to. */
class PaperTest {
    private static Map<String, List<Boolean>> verdicts(Paper paper, int lastFigure, Integer... diagrams) {
        Paper.Findings findings = paper.reproduce(0.1, 1, new Sweeper(2));
        Set<Integer> covered = new HashSet<>(List.of(diagrams));
        for (Plot plot : findings.plots()) {
            assertTrue(plot.traces().stream().noneMatch(trace -> trace.values().isEmpty()), plot.title());
            Pattern.compile("\\d+")
                    .matcher(plot.title().split(":", -1)[0])
                    .results()
                    .forEach(number -> covered.add(Integer.valueOf(number.group())));
        }
        assertEquals(IntStream.rangeClosed(1, lastFigure).boxed().collect(Collectors.toSet()), covered);
        return findings.claims().stream()
                .collect(Collectors.groupingBy(Claim::source, Collectors.mapping(Claim::holds, Collectors.toList())));
    }

    @Test
    void chafiisPartitionsHoldAndTheClippedGainDoesNot() {
        Map<String, List<Boolean>> verdicts = verdicts(Paper.CHAFII, 17, 1, 2, 3, 4, 5, 6, 7, 8);
        for (String source : List.of("Fig. 9", "Fig. 10, eq. 13", "Fig. 10, eq. 14", "Fig. 10, eq. 15")) {
            assertEquals(List.of(true), verdicts.get(source), source);
        }
        assertEquals(List.of(false), verdicts.get("Fig. 6"));
        assertEquals(List.of(false), verdicts.get("Fig. 16"));
    }

    @Test
    void aquinosClaimsHoldForRowsAndNotForColumns() {
        Map<String, List<Boolean>> verdicts = verdicts(Paper.AQUINO, 25, 3, 8, 12, 14, 19);
        assertEquals(List.of(false, true), verdicts.get("Fig. 15"));

        assertEquals(List.of(false, true), verdicts.get("Eq. 29"));
        assertEquals(List.of(false), verdicts.get("Figs. 4, 24"));
        assertEquals(List.of(true, true), verdicts.get("Fig. 10"));
    }
}
