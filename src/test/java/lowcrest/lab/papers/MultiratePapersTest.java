package lowcrest.lab.papers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.lab.papers.fonseca.Alamouti;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.papers.wornell.WornellFractal;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.stats.Theory;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.report.Figure;
import lowcrest.report.Plot;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** At a small share of the quick effort, so only the claims that are far from their tolerances are held to. */
@Tag("on-17")
class MultiratePapersTest {
    private static Verdicts verdicts(Paper paper) {
        Paper.Findings findings = paper.reproduce(0.02, 1, new Sweeper(2));
        for (Plot plot : findings.plots()) {
            if (plot instanceof Figure figure) {
                assertTrue(
                        figure.curves().stream()
                                .noneMatch(curve -> curve.points().isEmpty()),
                        plot.title());
            }
        }
        return new Verdicts(findings.claims());
    }

    @Test
    void fonsecasAlgebraHoldsButNotOneEnergyOrTheIndependence() {
        Verdicts verdicts = verdicts(Paper.FONSECA);
        verdicts.assertHolds("Eqs. 4, 5", "orthogonal at every shift");
        verdicts.assertHolds("Fig. 6a", "The constellation of 2x8");
        verdicts.assertHolds("Eq. 43", "Their energy is");
        verdicts.assertRefuted("Fig. 6c", "The constellation of 2x8");
        verdicts.assertRefuted("Section III-D", "Wavelet symbols are independent");
    }

    @Test
    void wornellsSignaturesAndSidelobesHold() {
        Verdicts verdicts = verdicts(Paper.WORNELL);
        verdicts.assertHolds("Table 1", "The signatures of length 8");
        verdicts.assertHolds("Eq. 4", "orthonormal at every shift");
        verdicts.assertHolds("Fig. 3", "is broadband");
        verdicts.assertHolds("Fig. 17", "A tone spoils few lapped subchannels");
        verdicts.assertHolds("Eq. 33", "water-pouring loads more bits");
        for (String bank : List.of("DFT", "k = 4", "k = 8")) {
            verdicts.assertHolds("Fig. 16", "highest sidelobe, with 8 and 64 subchannels: " + bank);
        }
        for (int users : List.of(18, 10, 7)) {
            verdicts.assertHolds("Fig. 5", "(" + users + " users)");
        }
    }

    @Test
    void aFractalReceiverNeedsOnlyAQuarterOfTheTimeOrOfTheBand() {
        Study study = new Study(0.25, 1, new Sweeper(2));
        new WornellFractal(study).judgeQuarters();
        Verdicts verdicts = new Verdicts(study.claims);
        verdicts.assertHolds("Eq. 30", "of the time errs as theory says, within 15%: K = 7,");
        verdicts.assertHolds("Eq. 30", "of the band errs as theory says");
        verdicts.assertHolds("Eq. 30", "K = 7 to 9 with part copies");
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
