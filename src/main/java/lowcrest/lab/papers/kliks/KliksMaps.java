package lowcrest.lab.papers.kliks;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import lowcrest.lab.papers.kliks.KliksDraw.Model;
import lowcrest.lab.papers.kliks.KliksDraw.Overlap;
import lowcrest.lab.papers.study.Study;
import lowcrest.report.HeatMap;
import lowcrest.waveform.loading.Allocation;
import lowcrest.waveform.loading.Loader;

/** Figures 1 to 3: one draw of the channel, and each greedy loader's bits on it. */
public record KliksMaps(Study study) implements Runnable {
    @Override
    public void run() {
        KliksDraw draw = new KliksSweep(study, Overlap.STRONG, Model.ONE_GAIN).draw(0);
        map("Fig. 1: one draw of the channel", "gain, dB", draw::gainDb);
        int figure = 2;
        for (Loader loader : List.of(Loader.PLAIN, Loader.AWARE)) {
            Allocation allocation =
                    draw.load(loader, draw.crosstalk(), KliksSweep.COMPARED_DB).get(0);
            map(
                    Study.text(
                            "Fig. %d: %s loading at %.0f dB, strong overlap",
                            figure++, loader.label(), KliksSweep.COMPARED_DB),
                    "bits",
                    allocation::bits);
        }
    }

    private void map(String title, String valueLabel, IntToDoubleFunction valueOfAtom) {
        study.plots.add(HeatMap.ofAtoms(title, valueLabel, KliksDraw.ROWS, KliksDraw.SUBCARRIERS, valueOfAtom));
    }
}
