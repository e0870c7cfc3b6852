package lowcrest.lab.papers.kliks;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Seeds;
import lowcrest.lab.papers.kliks.KliksDraw.Model;
import lowcrest.lab.papers.kliks.KliksDraw.Overlap;
import lowcrest.lab.papers.study.Study;
import lowcrest.waveform.loading.Allocation;
import lowcrest.waveform.loading.Crosstalk;
import lowcrest.waveform.loading.Loader;

/** Runs loaders for one overlap over many draws of the channel. Every curve meets the same draws. */
record KliksSweep(Study study, Overlap overlap, Model model, Crosstalk ownCrosstalk) {

    private static final int DRAWS = 20;
    private static final int LEAST_FRAMES = 30;
    private static final int FRAMES_AT_0_DB = 600;

    KliksSweep(Study study, Overlap overlap, Model model) {
        this(study, overlap, model, overlap.frame().overlap());
    }

    KliksDraw draw(int number) {
        return new KliksDraw(overlap, ownCrosstalk, model, Seeds.derive(study.seed, number));
    }

    /** The loader is told what the paper tells it: the gains, and the pulses' overlap. */
    List<KliksPoint> run(Loader loader, double... snrsDb) {
        return run(loader, draw -> ownCrosstalk, snrsDb);
    }

    /** The loader is also told of the interference that the channel adds. */
    List<KliksPoint> runInformed(Loader loader, double... snrsDb) {
        return run(loader, KliksDraw::crosstalk, snrsDb);
    }

    private List<KliksPoint> run(Loader loader, Function<KliksDraw, Crosstalk> assumed, double[] snrsDb) {
        List<Integer> numbers =
                IntStream.range(0, Math.max(2, study.many(DRAWS))).boxed().toList();
        List<List<KliksPoint.Count>> draws = study.each(numbers, number -> {
            KliksDraw draw = draw(number);
            List<Allocation> allocations = draw.load(loader, assumed.apply(draw), snrsDb);
            return IntStream.range(0, snrsDb.length)
                    .mapToObj(n -> send(draw, allocations.get(n), frames(snrsDb[n])))
                    .toList();
        });
        return IntStream.range(0, snrsDb.length)
                .mapToObj(n -> KliksPoint.of(
                        snrsDb[n], draws.stream().map(counts -> counts.get(n)).toList(), frames(snrsDb[n])))
                .toList();
    }

    /** Returns how many frames to send on each draw. At a low SNR a frame holds few bits, so it takes more frames to count their errors. */
    private static int frames(double snrDb) {
        return (int) Math.max(LEAST_FRAMES, FRAMES_AT_0_DB / Decibels.toPower(snrDb));
    }

    private KliksPoint.Count send(KliksDraw draw, Allocation allocation, int frames) {
        study.count(frames);
        return new KliksPoint.Count(allocation.totalBits(), draw.bitErrors(allocation, frames));
    }
}
