package lowcrest.lab.papers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.lab.papers.aquino.AquinoLinear;
import lowcrest.lab.papers.chafii.ChafiiClipping;
import lowcrest.lab.papers.chafii.ChafiiClipping.Outcome;
import lowcrest.lab.papers.study.Claim;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.plot.Plot;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.sweep.Sweeper;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** At a tenth of the usual effort, so only the claims that are far from their tolerances are held to. */
@Tag("on-17")
class PaperTest {
    private static final List<Outcome> LEVELS =
            List.of(new Outcome(0, 4, 1e-2), new Outcome(1, 5, 4e-3), new Outcome(2, 6, 1e-3));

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
        findings.grids()
                .forEach(grid -> covered.add(Integer.valueOf(grid.title().replaceFirst("Fig. (\\d+):.*", "$1"))));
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
        assertEquals(List.of(true, false), verdicts.get("Fig. 12").subList(1, 3), "SC-FDE, plain and with roll-off");
    }

    @Test
    void aquinosClaimsHoldForRowsAndNotForColumns() {
        Map<String, List<Boolean>> verdicts = verdicts(Paper.AQUINO, 25, 3, 8, 12, 14, 19);
        assertEquals(List.of(false, true), verdicts.get("Fig. 15"));

        assertEquals(List.of(false, true), verdicts.get("Eq. 29"));
        assertEquals(List.of(false), verdicts.get("Figs. 4, 24"));
        assertFalse(verdicts.containsKey("Fig. 2"));
    }

    /** Each list is for the weak overlap and then the strong one. */
    @Test
    void kliksAwareLoaderMeetsTheTargetButCarriesNoMore() {
        Map<String, List<Boolean>> verdicts = verdicts(Paper.KLIKS, 4);
        assertEquals(List.of(true, true), verdicts.get("Eq. 8"));
        assertEquals(List.of(true, true), verdicts.get("Eq. 11"));
        assertEquals(List.of(false, false, false, true), verdicts.get("Fig. 4"), "all bits, and those on target");
        assertEquals(List.of(true, false, true, false), verdicts.get("Eq. 6"), "safe, and optimal");
        assertEquals(List.of(false, false, false), verdicts.get("Section 6").subList(1, 4));
        assertEquals(List.of(false), verdicts.get("Eq. 10"));
    }

    /** At the usual effort: with a tenth of it, a point beside the crossing may see no error. */
    @Test
    void equation24AndTheOrderOfTheSpreadsHoldButNotTheirSizes() {
        Study study = new Study(1, 1, new Sweeper(2));
        new AquinoLinear(study).run();
        assertEquals(
                List.of(true, true, true, true, true, false),
                study.claims.stream().map(Claim::holds).toList());
    }

    @Test
    void ratesAreAlikeOnlyWhenCloseAndWellMeasured() {
        Proportion rate = new Proportion(1000, 1_000_000);
        assertTrue(Study.isAlike(rate, new Proportion(1200, 1_000_000)));
        assertFalse(Study.isAlike(rate, new Proportion(2000, 1_000_000)));
        assertFalse(Study.isAlike(rate, new Proportion(500, 1_000_000)));
        assertFalse(Study.isAlike(rate, new Proportion(3, 3000)));
        assertFalse(Study.isAlike(new Proportion(0, 1000), new Proportion(0, 1000)));
    }

    @Test
    void theRivalsClipLevelIsInterpolated() {
        Outcome rival = ChafiiClipping.matching(LEVELS, 2e-3).orElseThrow();
        assertEquals(1.5, rival.clipDb(), 1e-9);
        assertEquals(5.5, rival.paprDb(), 1e-9);
        assertEquals("by 0.5 dB, with OFDM clipped at 1.5 dB", ChafiiClipping.gain(LEVELS, new Outcome(3, 5, 2e-3)));
    }

    @Test
    void aBerThatNoClipLevelGivesIsReported() {
        for (double ber : new double[] {2e-2, 5e-4, 0}) {
            assertTrue(ChafiiClipping.matching(LEVELS, ber).isEmpty());
            assertTrue(ChafiiClipping.gain(LEVELS, new Outcome(3, 5, ber)).startsWith("no clip level from 0 to 2 dB"));
        }
    }
}
