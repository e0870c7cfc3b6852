package lowcrest.lab.papers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.lab.papers.aquino.AquinoLinear;
import lowcrest.lab.papers.chafii.ChafiiClipping;
import lowcrest.lab.papers.chafii.ChafiiClipping.Outcome;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.report.Figure;
import lowcrest.report.Plot;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** At a tenth of the usual effort, so only the claims that are far from their tolerances are held to. */
@Tag("on-17")
class PaperTest {
    private static final List<Outcome> LEVELS =
            List.of(new Outcome(0, 4, 1e-2), new Outcome(1, 5, 4e-3), new Outcome(2, 6, 1e-3));

    private static Verdicts verdicts(Paper paper, int lastFigure, Integer... diagrams) {
        Paper.Findings findings = paper.reproduce(0.1, 1, new Sweeper(2));
        Set<Integer> covered = new HashSet<>(List.of(diagrams));
        for (Plot plot : findings.plots()) {
            if (plot instanceof Figure figure) {
                assertTrue(
                        figure.curves().stream()
                                .noneMatch(curve -> curve.points().isEmpty()),
                        plot.title());
            }
            Pattern.compile("\\d+")
                    .matcher(plot.title().split(":", -1)[0])
                    .results()
                    .forEach(number -> covered.add(Integer.valueOf(number.group())));
        }

        assertEquals(IntStream.rangeClosed(1, lastFigure).boxed().collect(Collectors.toSet()), covered);
        return new Verdicts(findings.claims());
    }

    @Test
    @Tag("slow")
    void chafiisPartitionsHoldAndTheClippedGainDoesNot() {
        Verdicts verdicts = verdicts(Paper.CHAFII, 17, 1, 2, 3, 4, 5, 6, 7, 8);
        verdicts.assertHolds("Fig. 9", "The subcarriers under α");
        verdicts.assertHolds("Fig. 10, eq. 13", "The leaves of AWPM, β0 = ∞");
        verdicts.assertHolds("Fig. 10, eq. 14", "The leaves of AWPM, β0 = 2.63");
        verdicts.assertHolds("Fig. 10, eq. 15", "The leaves of AWPM, β0 = 0");
        verdicts.assertRefuted("Fig. 6", "most of its energy in its own band");
        verdicts.assertRefuted("Fig. 16", "Clipped for the same BER");
        verdicts.assertHolds("Fig. 12", "SC-FDE, no roll-off, needs more SNR");
        verdicts.assertRefuted("Fig. 12", "SC-FDE, roll-off 0.2, needs more SNR");
    }

    @Test
    @Tag("slow")
    void aquinosClaimsHoldForRowsAndNotForColumns() {
        Verdicts verdicts = verdicts(Paper.AQUINO, 25, 3, 8, 12, 14, 19);
        verdicts.assertRefuted("Fig. 15", "DWHT (columns) has OFDM's PAPR");
        verdicts.assertHolds("Fig. 15", "DWHT (rows) has OFDM's PAPR");
        verdicts.assertRefuted("Eq. 29", "finds the matrix (columns)");
        verdicts.assertHolds("Eq. 29", "finds the matrix (rows)");
        verdicts.assertRefuted("Figs. 4, 24", "WHT has a PAPR 2.0 dB or more below");
        assertTrue(verdicts.claims().stream().noneMatch(claim -> claim.source().equals("Fig. 2")));
    }

    @Test
    void kliksAwareLoaderMeetsTheTargetButCarriesNoMore() {
        Verdicts verdicts = verdicts(Paper.KLIKS, 4);
        for (String overlap : List.of(": weak overlap", ": strong overlap")) {
            verdicts.assertHolds("Eq. 8", "Plain loading misses a BER of 1e-3 at 20 dB" + overlap);
            verdicts.assertHolds("Eq. 11", "Aware loading meets it at every SNR" + overlap);
            verdicts.assertRefuted("Fig. 4", "carries more bits than plain at every SNR" + overlap);
            verdicts.assertRefuted("Section 6", "90% of OFDM's bits an atom at 30 dB" + overlap);
            verdicts.assertHolds("Eq. 6", "Water-filling meets the target at 20 dB" + overlap);
            verdicts.assertRefuted("Eq. 6", "no fewer bits than aware loading" + overlap);
        }
        verdicts.assertRefuted("Fig. 4", "misses the target counts for nothing: weak overlap");
        verdicts.assertHolds("Fig. 4", "misses the target counts for nothing: strong overlap");
        verdicts.assertRefuted("Section 6", "90% of OFDM's bits an atom at 20 dB: strong overlap");
        verdicts.assertRefuted("Eq. 10", "One gain an atom describes the channel");
    }

    /** At the usual effort: with a tenth of it, a point beside the crossing may see no error. */
    @Test
    void equation24AndTheOrderOfTheSpreadsHoldButNotTheirSizes() {
        Study study = new Study(1, 1, new Sweeper(2));
        new AquinoLinear(study).run();
        Verdicts verdicts = new Verdicts(study.claims);
        verdicts.assertHolds("Fig. 5", "Eq. 24 gives the SNR");
        verdicts.assertHolds("Fig. 10", "SLM-WHT, U = 4");
        verdicts.assertHolds("Fig. 10", "SLM-WHT, U = 8");
        verdicts.assertHolds("Fig. 16", "Eq. 24 gives the SNR");
        verdicts.assertHolds("Fig. 5", "lie closer for WHT than for OFDM");
        verdicts.assertRefuted("Fig. 5", "7 dB apart for WHT and 13 dB for OFDM");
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
