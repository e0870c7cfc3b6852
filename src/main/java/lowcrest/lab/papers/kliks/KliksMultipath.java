package lowcrest.lab.papers.kliks;

import lowcrest.lab.papers.kliks.KliksDraw.Model;
import lowcrest.lab.papers.kliks.KliksDraw.Overlap;
import lowcrest.lab.papers.study.Study;
import lowcrest.waveform.loading.Loader;

/** Tests equation 10's premise, that the channel is flat and still across an atom, by filtering the burst with its paths. */
public record KliksMultipath(Study study) implements Runnable {
    @Override
    public void run() {
        KliksSweep sweep = new KliksSweep(study, Overlap.WEAK, Model.MULTIPATH);
        KliksPoint asPublished = sweep.run(Loader.AWARE, KliksSweep.COMPARED_DB).get(0);
        KliksPoint informed =
                sweep.runInformed(Loader.AWARE, KliksSweep.COMPARED_DB).get(0);
        study.claim(
                "Eq. 10",
                Study.text(
                        "One gain an atom describes the channel, so aware loading meets the target at %.0f dB through the paths themselves: weak overlap",
                        KliksSweep.COMPARED_DB),
                "assumed",
                asPublished.summary() + "; told of the channel's own interference, " + informed.summary(),
                asPublished.meetsTarget());
    }
}
