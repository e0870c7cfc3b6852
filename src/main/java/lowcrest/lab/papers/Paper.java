package lowcrest.lab.papers;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import lowcrest.lab.papers.aquino.AquinoClipped;
import lowcrest.lab.papers.aquino.AquinoLinear;
import lowcrest.lab.papers.aquino.AquinoPeaks;
import lowcrest.lab.papers.aquino.AquinoSearch;
import lowcrest.lab.papers.chafii.ChafiiClipping;
import lowcrest.lab.papers.chafii.ChafiiEtu;
import lowcrest.lab.papers.chafii.ChafiiExample;
import lowcrest.lab.papers.fonseca.FonsecaAlgebra;
import lowcrest.lab.papers.fonseca.FonsecaRivals;
import lowcrest.lab.papers.fonseca.FonsecaSettings;
import lowcrest.lab.papers.kliks.KliksLoaders;
import lowcrest.lab.papers.study.Claim;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.papers.wornell.WornellCdma;
import lowcrest.lab.papers.wornell.WornellFractal;
import lowcrest.lab.papers.wornell.WornellImpulses;
import lowcrest.lab.papers.wornell.WornellLapped;
import lowcrest.lab.papers.wornell.WornellSpreading;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.report.Plot;

/** The papers that can be reproduced. */
public enum Paper {
    CHAFII("Chafii, Palicot, Gribonval and Bader (2018), Adaptive Wavelet Packet Modulation"),
    AQUINO(
            "Aquino and Mendes (2017), PAPR Reduction and Performance Improvement in OFDM Systems using WHT-based Schemes"),
    KLIKS(
            "Kliks and Bogucka (2009), New Adaptive Bit and Power Loading Policies for Generalized Multicarrier Transmission"),
    FONSECA("Fonseca Neto, Lima and de Assis (2020), Wavelet Channel Coding: An Algebraic Approach"),
    WORNELL(
            "Wornell (1996), Emerging Applications of Multirate Signal Processing and Wavelets in Digital Communications");

    /** What a paper's experiments came to. If they were stopped, it has those that had ended. */
    public record Findings(Paper paper, List<Claim> claims, List<Plot> plots) {}

    private final String citation;

    Paper(String citation) {
        this.citation = citation;
    }

    /** The name that users type. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String citation() {
        return citation;
    }

    /** Runs every experiment; {@code effort} multiplies the trials, and at 1 a paper takes under two minutes. */
    public Findings reproduce(double effort, long seed, Sweeper sweeper) {
        Study study = new Study(effort, seed, sweeper);
        List<Runnable> parts = switch (this) {
            case CHAFII -> List.of(new ChafiiExample(study), new ChafiiEtu(study), new ChafiiClipping(study));
            case AQUINO ->
                List.of(
                        new AquinoPeaks(study),
                        new AquinoSearch(study),
                        new AquinoLinear(study),
                        new AquinoClipped(study));
            case KLIKS -> List.of(new KliksLoaders(study));
            case FONSECA -> List.of(new FonsecaAlgebra(study), new FonsecaSettings(study), new FonsecaRivals(study));
            case WORNELL ->
                List.of(
                        new WornellSpreading(study),
                        new WornellCdma(study),
                        new WornellFractal(study),
                        new WornellLapped(study),
                        new WornellImpulses(study));
        };
        try {
            parts.forEach(Runnable::run);
        } catch (CancellationException stopped) {
            // The experiment under way has made no claim, and those before it stand.
        }
        study.plots.sort(Comparator.comparingInt(Paper::figureNumber));
        return new Findings(this, List.copyOf(study.claims), List.copyOf(study.plots));
    }

    private static int figureNumber(Plot plot) {
        return Integer.parseInt(plot.title().replaceFirst("\\D*(\\d+).*", "$1"));
    }
}
