package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** NumPy, SciPy, Python's tar and GNU Radio write what lowcrest reads, and read what it writes. */
@Tag("on-17")
class OtherProgramsTest {
    /** One signal, of values that every type holds exactly, in every form. */
    private static final String WRITE = """
            import json, os, tarfile
            import numpy as np
            from scipy.io import savemat, wavfile
            k = np.random.default_rng(1).normal(0, 25, (20000, 2)).round()
            v = k / 128
            x = v[:, 0] + 1j * v[:, 1]
            x.astype("<c8").tofile("signal.cf32")
            for folder in "same", "other":
                os.mkdir(folder)
            os.chdir("same")
            def sigmf(stem, datatype, data):
                data.tofile(stem + ".sigmf-data")
                with open(stem + ".sigmf-meta", "w") as meta:
                    json.dump({"global": {"core:datatype": datatype, "core:version": "1.0.0"}}, meta)
            for name in "f32", "f64", "i32", "i16", "u32", "u16":
                bits = int(name[1:])
                stored = v if name[0] == "f" else (v + (name[0] == "u")) * 2.0 ** (bits - 1)
                for order, mark in ("le", "<"), ("be", ">"):
                    sigmf(name + order, f"c{name}_{order}", stored.astype(f"{mark}{name[0]}{bits // 8}"))
            sigmf("i8", "ci8", k.astype("i1"))
            def archive(name, form, stems):
                with tarfile.open(name, "w", format=form) as tar:
                    tar.add(".", "folder", recursive=False)
                    for stem in stems:
                        for ending in ".sigmf-data", ".sigmf-meta":
                            tar.add(stem + ending, "long" * 40 + "/" + stem + ending)
            archive("pax.sigmf", tarfile.PAX_FORMAT, ["i16be"])
            archive("gnu.sigmf", tarfile.GNU_FORMAT, ["i8"])
            archive("../other/two.sigmf", tarfile.PAX_FORMAT, ["i8", "f32le"])
            x.tofile("a.cf64")
            k.astype("i1").tofile("a.cs8")
            (256 * k).astype("<i2").tofile("a.cs16")
            for name, stored in ("u1", k + 128), ("i2", k * 2**8), ("i4", k * 2**24), ("f4", v), ("f8", v):
                wavfile.write(name + ".wav", 48000, stored.astype(name))
            arrays = dict(c8=x.astype("<c8"), c16=x, big=x.astype(">c8"), row=x[None], pairs=v, i2=(256 * k).astype("i2"),
                          fortran=np.asfortranarray(v), rows=np.ascontiguousarray(v.T), transposed=v.T)
            for name, array in arrays.items():
                np.save(name, array)
                savemat(name + ".mat", {"y": array, "Fs": 5e6, "note": "text"}, do_compression=name != "c8")
            savemat("struct.mat", {"capture": {"t": np.arange(9.0), "iq": x}})
            savemat("rails.mat", {"I": v[:, 0], "Q": v[:, 1]})
            np.savetxt("complex.txt", x)
            np.savetxt("pairs.csv", v[:, ::-1], delimiter=",", header="Q,I")
            np.savetxt("row.txt", x[None])
            os.chdir("../other")
            np.save("channels", np.stack([0 * x, x], 1))
            np.save("planes", np.stack([0 * x, x]))
            np.save("real", v.ravel())
            np.save("objects", np.array([{}, {}]))
            savemat("two.mat", {"a": 0 * x, "b": x})
            savemat("real.mat", {"a": v.ravel()})
            savemat("old.mat", {"a": x}, format="4")
            open("new.mat", "wb").write(b"MATLAB 7.3 MAT-file, Platform: GLNXA64".ljust(512) + b"\\x89HDF")
            for name in "c8.mat", "c8.npy":
                open("cut-" + name, "wb").write(open("../same/" + name, "rb").read()[:80128])
            """;

    private static final String READ = """
            import numpy as np
            for snippet in open("DOCS", encoding="utf-8").read().split("```python")[1].split("```")[0].strip().split("\\n\\n"):
                assert len(snippet.splitlines()) <= 3, snippet
                names = {"np": np}
                exec(snippet, names)
                source = "signal.cf32" if "cs16" in snippet else "noise.cf32"
                assert np.array_equal(names["x"], np.fromfile(source, "<c8")), snippet
                print("read")
            from scipy.io import loadmat, wavfile
            import tarfile
            assert wavfile.read("rec.wav")[0] == 250000 and loadmat("rec.mat")["fc"] == 915e6
            assert tarfile.open("rec.sigmf").extractfile("rec/rec.sigmf-data").read() == open("noise.cf32", "rb").read()
            """;

    /** Band-limited noise between silences, which the Fourier method resamples exactly. */
    private static final String RESAMPLE = """
            import numpy as np
            from scipy import signal
            white = np.random.default_rng(1).normal(size=(2, 18000))
            x = np.pad(np.convolve(white[0] + 1j * white[1], signal.firwin(801, 0.25, window=("kaiser", 14))), 600)
            x.astype("<c8").tofile("band.cf32")
            for count in 7001, 61440:
                signal.resample(x, count).astype("<c8").tofile(f"scipy-{count}.cf32")
            """;

    @TempDir
    static Path folder;

    private static float[] signal;

    @BeforeAll
    static void write() throws Exception {
        Python.require(folder, "scipy");
        Python.run(folder, WRITE + "os.chdir('..')\n" + RESAMPLE);
        signal = Recordings.read(folder.resolve("signal.cf32")).values();
    }

    @Test
    void oneSignalInEveryFormGivesTheSameSamples() throws IOException {
        List<Path> files;
        try (Stream<Path> list = Files.list(folder.resolve("same"))) {
            files = list.toList();
        }
        assertEquals(59, files.size());
        for (Path file : files) {
            assertArrayEquals(signal, Recordings.read(file).warning("").values(), 0, file.toString());
        }
        assertEquals(
                5e6,
                Recordings.read(folder.resolve("same/c8.mat"))
                        .metadata()
                        .sampleRateHz()
                        .orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({
        "two.sigmf, f32le, 2 recordings",
        "channels.npy, 1, 2 IQ channels",
        "planes.npy, 1, 2 IQ channels",
        "two.mat, b, choose one",
        "real.npy, interleaved, single real channel",
        "real.mat, interleaved, single real channel",
        "objects.npy, , Python objects",
        "new.mat, , version 7.3",
        "old.mat, , -v7",
        "cut-c8.mat, , cut short"
    })
    void whatIsUnclearOrUnreadableIsNamed(String name, String select, String cause) throws IOException {
        Path file = folder.resolve("other").resolve(name);
        Recordings.assertRefused(file, "", cause);
        if (select != null) {
            assertArrayEquals(
                    signal,
                    Recordings.read(file, Recordings.options("", select))
                            .warning("")
                            .values(),
                    0);
        }
    }

    @Test
    void anArrayCutShortIsReadAsFarAsItGoes() throws IOException {
        assertEquals(
                10_000,
                Recordings.read(folder.resolve("other/cut-c8.npy"))
                        .warning("shorter")
                        .samples()
                        .capacity());
    }

    @Test
    void theSnippetsInTheDocsReadBackWhatIsWritten() throws Exception {
        Python.require(folder, "gnuradio.blocks");
        Path noise = Recordings.write(folder.resolve("noise.cf32"), Fixtures.noise(20_000, 2));
        for (String name : List.of("rec", "rec.sigmf", "rec.npy", "rec.csv", "rec.wav", "rec.mat", "rec.cs16")) {
            Path source = name.endsWith("cs16") ? folder.resolve("signal.cf32") : noise;
            Run.of("convert {} -o {} --rate 250k --frequency 915M --json", source, folder.resolve(name))
                    .done();
        }
        String printed = Python.run(
                folder,
                READ.replace(
                        "DOCS", Path.of("docs/recordings.md").toAbsolutePath().toString()));
        assertEquals(7, printed.lines().count());
    }

    @ParameterizedTest
    @CsvSource({"7001", "61440"})
    void resamplingAgreesWithScipy(int count) throws IOException {
        Path ours = folder.resolve("ours-" + count + ".cf32");
        Run.of("convert {} -o {} --rate 20000 --resample {} --json", folder.resolve("band.cf32"), ours, count)
                .done();
        float[] expected =
                Recordings.read(folder.resolve("scipy-" + count + ".cf32")).values();
        assertTrue(Math.abs(expected[count]) > 0.01);
        assertArrayEquals(expected, Recordings.read(ours).values(), 1e-5f);
    }
}
