package lowcrest.cli;

import static lowcrest.cli.RawFiles.read;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import lowcrest.Fixtures;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.config.Quantities;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.Signals;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("on-17")
class PaCommandsTest {
    private static final Path REAL = Path.of("../shared/data/amplifiers");
    private static final Path GOLDEN = Path.of("src/test/resources/golden");

    @TempDir
    Path folder;

    private Path save(String name, Samples x) throws IOException {
        return RawFiles.write(folder.resolve(name + ".cf32"), x);
    }

    private static double number(JsonNode result, String key) {
        assertTrue(result.path(key).isNumber(), key + " in " + result);
        return result.get(key).asDouble();
    }

    private static void assertAtLeast(double least, double value) {
        assertTrue(value >= least, value + " is under " + least);
    }

    /** A seam would splatter, so the loop is cut in two and joined the other way round. */
    @ParameterizedTest
    @CsvSource({"ofdm, 2001, 2M", "ofdm, 2560, 2M", "gmc, 3333, 1.5M", "slm-wht --cfr on, 4096, 1M", "awpm, 2048, 2.4M"
    })
    void aGeneratedLoopHasNoSeam(String waveform, int samples, String bandwidth) throws IOException {
        Path file = folder.resolve("loop.csv");
        JsonNode result = Run.of(
                        "generate -o {} --json --level -15dBFS --samples {} --bandwidth {} --waveform " + waveform,
                        file,
                        samples,
                        bandwidth)
                .done();
        Samples loop = read(file);
        double share = Quantities.hertz(bandwidth) / 8e6;
        assertEquals(samples, loop.capacity());
        assertEquals(-15, Signals.powerDbfs(loop), 0.01);
        assertEquals(Signals.paprDb(loop), number(result, "papr_db"), 0.01);
        Samples acrossTheSeam = Signals.slice(loop, -1000, 2048);
        assertEquals(share, Bands.occupiedShare(acrossTheSeam), 0.06 * share);
        assertAtLeast(46, Bands.aclrDb(acrossTheSeam, share));
    }

    @Test
    void twoTonesPeakAtTwiceTheirMeanAndMayNotClip() throws IOException {
        Path file = folder.resolve("tones.cf32");
        Run.of("generate -o {} --waveform two-tone --level -2", file).assertFails(2, "-3.1 dBFS");
        JsonNode result = Run.of("generate -o {} --json --samples 1000 --waveform two-tone:spacing=1MHz", file)
                .done();
        assertEquals(3.01, number(result, "papr_db"), 0.01);
        assertEquals(1.008e6, number(result, "spacing_hz"), 1);
    }

    @ParameterizedTest
    @CsvSource({"DPA_200MHz, 800M, -35.65, true", "APA_200MHz, 983.04M, -38.75, false"})
    @Tag("slow")
    void aRealAmplifierIsFittedPredistortedAndCarriesALink(String name, String rate, double nmseDb, boolean saturated)
            throws IOException {
        Path data = REAL.resolve(name);
        Fixtures.require(Files.isDirectory(data), "../shared/data");
        Path model = folder.resolve("model.json");
        Samples output = read(data.resolve("train_output.csv"));
        Samples late = new Samples(output.capacity() + 500);
        Arithmetic.scale(output, 0, 0.03f, late, 137, output.capacity());
        late = Signals.resampled(
                Signals.slice(Signals.resampled(late, 5 * late.capacity()), -2, 5 * late.capacity()), late.capacity());
        Arithmetic.rotate(late, 0, late.capacity(), -0.6f, 0.8f);

        JsonNode fit = Run.of(
                        "pa fit --json --input {} --output {} --test-input {} --test-output {} --rate {} -o {}",
                        data.resolve("train_input.csv"),
                        save("late", late),
                        data.resolve("test_input.csv"),
                        data.resolve("test_output.csv"),
                        rate,
                        model)
                .done();
        assertAtLeast(number(fit, "nmse_db"), nmseDb);
        assertAtLeast(number(fit, "steady_nmse_db"), nmseDb + 2);
        assertAtLeast(number(fit, "parameters"), 200);
        assertEquals(137.4, number(fit, "delay_samples"), 0.15);

        Path dpd = folder.resolve("dpd.json");
        JsonNode trial = Run.of(
                        "pa predistort --json --pa {} --input {} --bandwidth 200M --save {}",
                        model,
                        data.resolve("test_input.csv"),
                        dpd)
                .done();
        assertEquals(saturated, trial.get("saturated").asBoolean());
        assertEquals("own", trial.get("scored_on").asText());
        assertEquals(0, number(trial, "power_change_db"), 0.2);
        assertEquals(saturated ? 34.2 : 32.3, number(trial, "aclr_before_db"), 0.4);
        assertAtLeast(saturated ? 44 : 49, number(trial.get("rows").get(saturated ? 2 : 0), "aclr_after_db"));

        Path file = Files.write(folder.resolve("in"), Fixtures.bytes(5000, 1));
        List<Double> backoffsDb = new ArrayList<>();
        for (Object predistorter : List.of(saturated ? "on" : dpd, "off")) {
            Run link = Run.of(
                    "link {} -o {} --force --json --modulation 16qam --aclr 40 --pa {} --dpd {}",
                    file,
                    folder.resolve("out"),
                    model,
                    predistorter);
            assertTrue(link.err().contains("its memory is counted in samples"), link.err());
            assertAtLeast(40, number(link.done(), "aclr_db"));
            backoffsDb.add(number(link.done(), "backoff_db"));
        }
        assertAtLeast(backoffsDb.get(0) + 0.3, backoffsDb.get(1));
    }

    @Test
    void recordingsThatCannotGiveAModelAreNamed() throws IOException {
        Path input = folder.resolve("x.cf32");
        Path other = folder.resolve("other.cf32");
        Run.of("generate --json --samples 8000 -o {}", input).done();
        Run.of("generate --json --samples 8000 --seed 2 -o {}", other).done();
        Samples x = read(input);
        Samples swapped = new Samples(8000);
        System.arraycopy(x.re, 0, swapped.im, 0, 8000);
        System.arraycopy(x.im, 0, swapped.re, 0, 8000);
        Samples spoilt = Fixtures.copy(x);
        spoilt.im[4321] = Float.NaN;
        Map<Path, String> causes = Map.of(
                other,
                "unrelated",
                save("silent", new Samples(8000)),
                "is silent",
                save("spoilt", spoilt),
                "NaN",
                save("short", Signals.slice(x, 0, 500)),
                "too few samples",
                save("swapped", swapped),
                "I and Q are swapped");
        Path model = folder.resolve("model.json");
        causes.forEach((output, cause) -> Run.of("pa fit --input {} --output {} -o {}", input, output, model)
                .assertFails(2, cause));
        Samples noisy = Fixtures.copy(x);
        new GaussianNoise(1).add(noisy, 0, 8000, 0.3 * Signals.meanPower(x));
        Run.of("pa fit --model rapp --input {} --output {} -o {}", input, save("noisy", noisy), model)
                .assertFails(2, "explains too little");
        Path clipped = folder.resolve("clipped.cs16");
        Run.of("convert --json --rate 8M {} -o {}", save("loud", Signals.scaled(x, 3)), clipped)
                .done();
        Run.of("pa fit --input {} --output {} -o {}", input, clipped, model).assertFails(2, "is clipped");
        Path tone = save("tone", Fixtures.tone(8000, 0.01, 0.5));
        Run.of("pa fit --input {} --output {} -o {}", tone, tone, model).assertFails(2, "constant envelope");
        assertFalse(Files.exists(model));
        Run.of("pa fit --json --model rapp --swap-output --input {} --output {}", input, folder.resolve("swapped.cf32"))
                .done();
    }

    @Test
    void anAmplifierThatChangesIsWarnedOfAndADriveKeepsItsUnits() throws IOException {
        Path file = folder.resolve("x.cf32");
        Run.of("generate --json --samples 8000 -o {}", file).done();
        Samples output = Signals.slice(Signals.through(read(file), new RappAmplifier(0.6, 2)::amplify), 0, 32_000);
        Arithmetic.scale(output, 16_000, 0.9f, output, 16_000, 16_000);
        Path volts = save("volts", Signals.scaled(read(file), 10));
        Path model = folder.resolve("model.json");

        Run fit = Run.of("pa fit --json --model rapp --input {} --output {} -o {}", volts, save("y", output), model);
        assertTrue(fit.err().contains("changed by 0.9 dB"), fit.err());
        assertAtLeast(number(fit.done(), "nmse_db"), -55);

        Path drive = folder.resolve("drive.cf32");
        Run.of("pa predistort --json --pa {} --input {} -o {}", model, volts, drive)
                .done();
        assertEquals(Signals.powerDbfs(read(volts)), Signals.powerDbfs(read(drive)), 0.5);
    }

    /** The references are NumPy's, with a band-limited drive that is corrected six times; a loop has fewer of the rare peaks that set the back-off. */
    @Test
    @Tag("slow")
    void backOffsOnRappAgreeWithAnIndependentSimulation() throws IOException {
        JsonNode rows = Run.of(
                        "pa compare --json --pa rapp:p=2 --waveform ofdm,sc-fde --output-dbm 30dBm --report {}",
                        folder.resolve("page.html"))
                .done()
                .get("rows");
        assertStatesUnitsAndLimits(Files.readString(folder.resolve("page.html")));
        Map<String, Double> expectedDb =
                Map.of("ofdm false", 9.1, "ofdm true", 7.2, "sc-fde false", 7.5, "sc-fde true", 5.2);
        assertEquals(8, rows.size());
        double lastDb = 0;
        for (JsonNode row : rows) {
            double backoffDb = number(row, "backoff_db");
            if (!row.get("cfr").asBoolean()) {
                assertEquals(
                        expectedDb.get(row.get("waveform").asText() + " " + row.get("dpd")),
                        backoffDb,
                        0.5,
                        row.toString());
            }
            assertAtLeast(lastDb, backoffDb);
            lastDb = backoffDb;
            assertEquals(40.1, number(row, "aclr_db"), 0.1);
            assertEquals(30 - 6.02 - backoffDb, number(row, "output_dbm"), 0.01);
            assertEquals("modelled", row.get("basis").asText());
        }
        // A Rayleigh envelope has the mean amplitude √π/2, and the last row is plain OFDM.
        assertEquals(
                100 * Math.sqrt(Math.PI) / 2 * Decibels.toAmplitude(-lastDb),
                number(rows.get(7), "class_b_percent"),
                0.5);
    }

    @Test
    void aModelAtAnotherRateIsLabelledExtrapolated() throws IOException {
        Run run = Run.of(
                "pa compare --json --waveform ofdm --aclr 20 --rate 20M --pa {}", GOLDEN.resolve("amplifier-v1.json"));
        assertTrue(run.err().contains("was fitted at 8 MS/s"), run.err());
        assertEquals(Set.of("extrapolated"), Set.copyOf(run.done().get("rows").findValuesAsText("basis")));
    }

    /** Rapp's curve with p = 1 has lost 1 dB at an output of A²·(1 − 10^−0.1). */
    @Test
    @Tag("slow")
    void aSimulatedBenchGivesGainCompressionAndFilesThatFitAgain() throws IOException {
        String bench = "pa measure --json --pa rapp:p=1,sat=0.7 --averages 8 --peak-snr 55 --impairments none ";
        Run.of(bench + "--bypassed -o {}", folder.resolve("floor")).done();
        Path kept = folder.resolve("amp");
        JsonNode result = Run.of(bench + "--output-dbm 20 -o {} --floor {}", kept, folder.resolve("floor/floor.json"))
                .done();

        assertEquals(0, number(result, "gain_db"), 0.05);
        JsonNode top = result.get("rows").get(6);
        double setUpDb = number(result.get("rows").get(0), "output_dbfs")
                - number(result.get("rows").get(0), "drive_dbfs");
        assertEquals(
                20 + setUpDb + Decibels.ofPower(0.49 * (1 - Decibels.toPower(-1))), number(result, "p1db_dbm"), 0.2);
        assertEquals(-12, number(top, "drive_dbfs"), 0.01);
        assertAtLeast(48, number(top, "floor_aclr_db"));
        assertAtLeast(number(result, "aclr_before_db") + 8, number(result, "aclr_after_db"));
        assertEquals(0, number(result, "power_change_db"), 0.1);
        assertEquals("modelled", top.get("basis").asText());
        assertEquals(
                "rapp",
                Run.of(
                                "pa fit --json --input {} --output {}",
                                kept.resolve("step-7-drive"),
                                kept.resolve("step-7-capture"))
                        .done()
                        .get("model")
                        .asText());
        Run.of(bench + "-o {}", kept).assertFails(2, "exists");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "pa measure|--tx-radio and --rx-radio",
                "pa measure --tx-radio hackrf:1 --rx-radio hackrf:2|needs --frequency",
                "pa compare --tx-radio hackrf:1 --rx-radio hackrf:2|needs --frequency",
                "pa measure --pa rapp --level -3|full scale",
                "pa measure --pa rapp --averages 100000|--averages must be",
                "pa measure --pa rapp --tx-gain 3|is for radios",
                "pa compare --pa none|needs an amplifier",
                "pa compare --pa rapp --oversample 2|--oversample 4",
                "pa fit --input a --output b --model mp:order=40|orders go from",
                "pa fti|fit",
                "generate -o never.cs8 --level -60|lost in the rounding",
                "pa compare --pa rapp --input-dbm 3|together with --output-dbm",
                "papr --pa nothing.json|neither a model's file",
                "papr --pa rapp --dpd maybe|on, off or"
            })
    void badUsageIsOneLine(String command, String cause) {
        Run.of(command).assertFails(2, cause);
    }

    private static void assertStatesUnitsAndLimits(String page) {
        List<String> headings = Pattern.compile("<th class=\"number\">([^<\n]*)")
                .matcher(page)
                .results()
                .map(found -> found.group(1))
                .toList();
        assertEquals(10, Set.copyOf(headings).size(), headings.toString());
        assertTrue(headings.stream().allMatch(heading -> heading.matches(".{2,}, (dBm?|%)")), headings.toString());
        assertEquals(2, page.split(">basis<|>TD's basis<", -1).length - 1);
        assertEquals(4, page.split("\"limit, (40|-19).0 dB\"", -1).length - 1);
    }
}
