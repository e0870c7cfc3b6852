package lowcrest.lab.papers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.lab.papers.fonseca.Alamouti;
import lowcrest.lab.papers.study.Claim;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.papers.wornell.WornellFractal;
import lowcrest.lab.plot.Plot;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.stats.Theory;
import lowcrest.lab.sweep.Sweeper;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** At a small share of the quick effort, so only the claims that are far from their tolerances are held to. */
@Tag("on-17")
class MultiratePapersTest {
    private static Map<String, List<Boolean>> verdicts(Paper paper) {
        Paper.Findings findings = paper.reproduce(0.02, 1, new Sweeper(2));
        for (Plot plot : findings.plots()) {
            assertTrue(plot.traces().stream().noneMatch(trace -> trace.values().isEmpty()), plot.title());
        }
        return findings.claims().stream()
                .collect(Collectors.groupingBy(Claim::source, Collectors.mapping(Claim::holds, Collectors.toList())));
    }

    @Test
    void fonsecasAlgebraHoldsButNotOneEnergyOrTheIndependence() {
        Map<String, List<Boolean>> verdicts = verdicts(Paper.FONSECA);
        for (String source : List.of("Eqs. 4, 5", "Fig. 6a", "Eq. 43")) {
            assertEquals(List.of(true), verdicts.get(source), source);
        }
        assertEquals(List.of(false), verdicts.get("Fig. 6c"));
        assertEquals(List.of(false), verdicts.get("Section III-D"));
    }

    @Test
    void wornellsSignaturesAndSidelobesHold() {
        Map<String, List<Boolean>> verdicts = verdicts(Paper.WORNELL);
        for (String source : List.of("Table 1", "Eq. 4", "Fig. 3", "Fig. 16", "Fig. 17", "Eq. 33")) {
            assertEquals(Set.of(true), Set.copyOf(verdicts.get(source)), source);
        }
        assertEquals(List.of(true, true, true), verdicts.get("Fig. 5").subList(1, 4));
    }

    @Test
    void aFractalReceiverNeedsOnlyAQuarterOfTheTimeOrOfTheBand() {
        Study study = new Study(0.25, 1, new Sweeper(2));
        new WornellFractal(study).judgeQuarters();
        assertEquals(
                List.of(true, true, true),
                study.claims.stream().map(Claim::holds).toList());
    }

    @Test
    void alamoutisCodeAndTheFormulasAgreeWithKnownValues() {
        assertEquals(5.53e-3, Theory.berOnTwoFades(Modulation.BPSK, 10), 1e-5);
        assertEquals(5.98, Decibels.ofPower(Theory.spreadSnr(10)), 0.01);
        Proportion errors = new Alamouti(new Study(4, 1, new Sweeper(1)), Modulation.QAM16)
                .curve(10)
                .at(10);
        assertEquals(1, errors.rate() / Theory.berOnTwoFades(Modulation.QAM16, 40), 0.1);
    }
}
