package lowcrest.lab.papers.kliks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.channel.FastFading;
import lowcrest.dsp.Samples;
import lowcrest.lab.papers.kliks.KliksDraw.Model;
import lowcrest.lab.papers.kliks.KliksDraw.Overlap;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Theory;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.waveform.loading.Allocation;
import lowcrest.waveform.loading.Loader;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("on-17")
class KliksTest {
    private final Study study = new Study(0.4, 1, new Sweeper(2));

    /** The bits an atom at 20 dB are those of an independent model. */
    @ParameterizedTest
    @CsvSource({
        "weak, PLAIN, 4.10, false",
        "weak, AWARE, 3.77, true",
        "weak, WATER_FILLING, 2.90, true",
        "strong, PLAIN, 4.11, false",
        "strong, AWARE, 1.92, true",
        "strong, WATER_FILLING, 1.41, true"
    })
    void onlyTheLoadersThatCountInterferenceMeetTheTarget(String overlap, Loader loader, double bits, boolean meets) {
        KliksPoint point = new KliksSweep(study, overlap.equals("weak") ? Overlap.WEAK : Overlap.STRONG, Model.ONE_GAIN)
                .run(loader, 20)
                .get(0);
        assertEquals(bits, point.bitsPerAtom(), 0.1 * bits);
        assertTrue(meets ? point.meetsTarget() : point.missesTarget(), point.summary());
    }

    @Test
    void throughThePathsTheLoaderMustBeToldOfTheirInterference() {
        KliksSweep sweep = new KliksSweep(new Study(0.2, 1, new Sweeper(2)), Overlap.WEAK, Model.MULTIPATH);
        assertTrue(sweep.run(Loader.AWARE, 20).get(0).missesTarget());
        assertTrue(sweep.runInformed(Loader.AWARE, 20).get(0).meetsTarget());
    }

    @Test
    void withNoOverlapTheErrorsAreThoseOfTheory() {
        KliksDraw draw = new KliksSweep(study, Overlap.NONE, Model.ONE_GAIN).draw(0);
        Allocation loaded = draw.load(Loader.PLAIN, draw.crosstalk(), 25).get(0);
        int frames = 1000;
        double expected = frames
                * IntStream.range(0, loaded.atoms())
                        .mapToDouble(atom -> loaded.bits(atom)
                                * Theory.berOnAwgn(
                                        loaded.modulation(atom),
                                        loaded.power(atom) * Math.pow(10, draw.gainDb(atom) / 10)))
                        .sum();
        assertEquals(expected, (double) draw.bitErrors(loaded, frames), 4 * Math.sqrt(expected));
    }

    @Test
    void theResponseIsWhatThePathsDoToAToneAtThatInstant() {
        FastFading paths = new FastFading(new double[] {4, 2, 1}, 0.01, 40, new SplittableRandom(1));
        Samples tone = new Samples(40);
        for (int n = 0; n < 40; n++) {
            tone.re[n] = (float) Math.cos(2 * Math.PI * 3 * (n - 30) / 16);
            tone.im[n] = (float) Math.sin(2 * Math.PI * 3 * (n - 30) / 16);
        }
        paths.apply(tone, 0);
        Samples response = Fixtures.noise(16, 1);
        paths.response(30, 16, response, 0);
        assertEquals(tone.re[30], response.re[8 + 3], 1e-5);
        assertEquals(tone.im[30], response.im[8 + 3], 1e-5);
    }

    @Test
    void errorsThatGatherOnOneDrawWidenTheInterval() {
        KliksPoint even =
                KliksPoint.of(0, List.of(new KliksPoint.Count(512, 50), new KliksPoint.Count(1024, 100)), 100);
        KliksPoint gathered =
                KliksPoint.of(0, List.of(new KliksPoint.Count(512, 150), new KliksPoint.Count(1024, 0)), 100);
        assertEquals(1.5, even.bitsPerAtom());
        assertEquals(1, even.errors().designEffect());
        assertEquals(even.errors().rate(), gathered.errors().rate());
        assertTrue(gathered.errors().high() > 3 * even.errors().high());
    }
}
