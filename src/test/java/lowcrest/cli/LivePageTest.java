package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import lowcrest.Fixtures;
import lowcrest.config.Quantities;
import lowcrest.dashboard.Http;
import lowcrest.report.Browser;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.Rectangle;

/** The page as a user meets it, in one browser. */
@Tag("on-25")
@Tag("wall-clock")
class LivePageTest {
    private static final String MARKUP = "<img src=x onerror=\"document.title='run'\"><b id=bold>&amp;";
    private static final String MORE_MARKUP = "</script></dd><script>document.title='run'</script>";

    private static Browser browser;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() throws IOException {
        browser = new Browser();
    }

    @AfterAll
    static void stop() throws IOException {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void theDemoMovesFollowsItsControlsAndSaysWhenItHasGone() throws Exception {
        try (Serving demo = new Serving(
                        "demo --waveform ofdm --channel awgn --doppler 0 --peak-snr 30 --backoff 8 --pa-drift 0:0 --json")
                .release()) {
            browser.visit(demo.url);
            awaitMode("(64|256)qam");
            assertPlotsMove(
                    "sent",
                    "heard",
                    "waterfall",
                    "constellation",
                    "channel",
                    "ccdf",
                    "snr",
                    "mode",
                    "backoff",
                    "goodput");
            assertReadable(1280);
            assertReadable(400);
            browser.resize(1280);
            Browser.await("the link to be up", () -> text("#status").equals("Link up"));
            assertTrue(text("#note").contains("lower by the back-off"));
            assertPausesAndReadsOut();

            double aclrDb = awaitTile("aclr", db -> db > 42);
            double shoulders = shoulderHeight();
            browser.element("#control-dpd option[value=off]").click();
            awaitTile("aclr", db -> db < aclrDb - 5);
            Browser.await("the shoulders to rise", () -> shoulderHeight() > shoulders + 5);

            browser.element("#control-snr").sendKeys(Keys.PAGE_DOWN, Keys.PAGE_DOWN, Keys.PAGE_DOWN, Keys.PAGE_DOWN);
            awaitMode("[bq]psk");
            awaitTile("snr", db -> Math.abs(db - (10 - 8)) < 1);

            browser.element("#control-snr").sendKeys(Keys.HOME);
            Browser.await(
                    "word of a weak signal",
                    () -> text("#status").equals("Link poor") && text("#why").contains("SNR"));
            browser.element("#control-snr").sendKeys(Keys.END);
            Browser.await(
                    "that word to go",
                    () -> text("#status").equals("Link up") && text("#why").isEmpty());

            assertBadControlsAreRefused(demo.url);
            browser.assertKeptTo(demo.url);

            assertTrue(demo.stop().done().path("bytes").asLong() > 0);
            Browser.await("word that the node has gone", () -> text("#status").contains("The node has gone"));
            assertFalse(browser.element("#control-snr").isEnabled());
        }
    }

    private static void assertPausesAndReadsOut() throws InterruptedException {
        browser.element("#pause").click();
        // The page goes on asking, for its status.
        String figures =
                "return document.querySelector('#tiles').textContent + document.querySelector('#panel-heard canvas').toDataURL()";
        Object held = browser.run("performance.clearResourceTimings(); " + figures);
        Browser.await(
                "more states", () -> (long) browser.run("return performance.getEntriesByType('resource').length") >= 4);
        assertEquals(held, browser.run(figures));

        String number = "−?[\\d.]+";
        Map.of(
                        "heard",
                        "frequency: # MHz from the centre\nlevel: # dBFS in 3.9 kHz",
                        "channel",
                        "subcarrier: \\d+ from the lowest\nSNR: # dB",
                        "waterfall",
                        "time: # seconds ago")
                .forEach((id, pattern) -> {
                    browser.pointAt("#panel-" + id + " canvas");
                    String readout = text("#panel-" + id + " .readout");
                    assertTrue(readout.matches("(?s).*" + pattern.replace("#", number)), readout);
                    Rectangle plot = browser.element("#panel-" + id + " canvas").getRect();
                    assertTrue(
                            browser.element("#panel-" + id + " .readout").getRect().y >= plot.y + plot.height - 1,
                            "it hides the plot");
                });
        browser.element("#pause").click();
        Browser.await("the figures to move again", () -> !held.equals(browser.run(figures)));
    }

    @Test
    void theDemosHiddenAmplifierBreaksTheLimitUntilItIsLearnt() throws Exception {
        try (Serving demo = new Serving(
                        "demo --waveform ofdm --channel awgn --doppler 0 --peak-snr 35 --pa-drift -1.5:1s --json")
                .release()) {
            browser.visit(demo.url);
            awaitTile("true-aclr", db -> db < 37);
            awaitTile("aclr", db -> db >= 40);
            assertTrue(text("#tile-true-aclr").contains("known only to the simulation"));
            assertEquals("", text("#panel-am-am"));

            browser.element("#control-learn option[value=on]").click();
            Browser.await(
                    "the learning to settle",
                    () -> text("#tile-learning strong").equals("settled"));
            awaitTile("true-aclr", db -> db >= 40 && db < 43);
            assertTrue(text("#tile-aclr").contains("learnt"));
            browser.run("document.querySelector('#panel-am-am').scrollIntoView()");
            assertPlotsMoveInView("aclr", "drive", "am-am", "am-pm");
            assertReadable(1280);
            assertReadable(400);
            browser.resize(1280);

            browser.element("#control-backoff option[value='8']").click();
            Browser.await(
                    "a fixed back-off to end the learning",
                    () -> text("#tile-learning").isEmpty()
                            && text("#panel-am-am").isEmpty());
            awaitTile("true-aclr", db -> db < 40);
            browser.assertKeptTo(demo.url);
            demo.stop().done();
        }
    }

    @Test
    void markupInAFileNameAndInMetadataShowsAsTextLiveAndInReports() throws Exception {
        Path recording = folder.resolve(MARKUP);
        Path file = Files.write(folder.resolve("in"), Fixtures.bytes(3000, 1));
        Run.of("send {} --radio {} --json", file, recording).done();
        Path metadata = folder.resolve(MARKUP + ".sigmf-meta");
        ObjectMapper mapper = new ObjectMapper();
        JsonNode sigmf = mapper.readTree(metadata.toFile());
        sigmf.withObject("/global").put("core:description", MORE_MARKUP).put("core:author", MARKUP);
        mapper.writeValue(metadata.toFile(), sigmf);

        Path report = folder.resolve("report.html");
        try (Serving receive = new Serving(
                "receive --radio {} -o {} --report {}", recording, folder.resolve(MARKUP + ".out"), report)) {
            browser.visit(receive.url);
            Browser.await("the page", () -> text("#facts").contains("recording"));
            assertShownAsText("recording" + recording, MARKUP + ".out", "author" + MARKUP, MORE_MARKUP);
            assertTrue(text("#panel-sent").contains("only receives"));
            browser.assertKeptTo(receive.url);
            assertEquals(0, receive.await().exit());
        }
        browser.assertOpensCleanly(report, 0);
        assertShownAsText(MARKUP + ".out", MORE_MARKUP);

        Run.of("analyze {} --report {} --force --json", recording, report).done();
        browser.visit(report.toUri().toString());
        assertShownAsText(MARKUP);
    }

    private static void assertShownAsText(String... texts) {
        String shown = (String) browser.run("""
                const body = document.body.cloneNode(true);
                body.querySelectorAll('script').forEach(script => script.remove());
                return body.textContent""");
        for (String text : texts) {
            assertTrue(shown.contains(text), text + " in " + shown);
        }
        assertEquals(false, browser.run("return document.title === 'run' || !!document.querySelector('img, #bold')"));
    }

    private static void assertBadControlsAreRefused(String url) {
        Map.of(
                        "{\"name\": \"snr\", \"value\": 99}", "snr must be from 0 to 50 dB",
                        "{\"name\": \"doppler\", \"value\": \"fast\"}", "'fast' is not",
                        "{\"name\": \"channel\", \"value\": \"pom.xml\"}", "channel must be one of",
                        "{\"name\": \"frequency\", \"value\": 1}", "frequency")
                .forEach((body, cause) -> {
                    Http reply = Http.control(url, body);
                    assertEquals(400, reply.status());
                    assertTrue(
                            reply.body().contains(cause) && reply.body().lines().count() == 1, reply.body());
                });
    }

    private static void assertPlotsMove(String... ids) throws InterruptedException {
        browser.run("scrollTo(0, 100)"); // plots that are far out of view are not drawn
        assertPlotsMoveInView(ids);
    }

    private static void assertPlotsMoveInView(String... ids) throws InterruptedException {
        browser.run("""
                window.pictures = new Map(arguments[0].map(id => [id, new Set()]));""", List.of(ids));
        Browser.await("every plot to have shown three pictures", () -> (Boolean) browser.run("""
                for (const [id, seen] of pictures) {
                  if (seen.size < 3) seen.add(document.querySelector(`#panel-${id} canvas`).toDataURL());
                }
                return [...pictures.values()].every(seen => seen.size >= 3)"""));
    }

    /** Nothing is cut off or wider than the window, no plot is cramped, and no text is small. */
    private static void assertReadable(int width) {
        browser.resize(width);
        assertEquals(List.of(), browser.run("""
                const edge = document.documentElement.clientWidth;
                return [...document.querySelectorAll('header *, #facts *, main *')].filter(element => {
                  const box = element.getBoundingClientRect();
                  return box.width > 0 && (box.left < 0 || box.right > edge
                    || (element.clientWidth > 0 && element.scrollWidth > element.clientWidth + 1)
                    || parseFloat(getComputedStyle(element).fontSize) < 12
                    || (element.tagName === 'CANVAS' && (box.width < 270 || box.height < 150)));
                }).map(element => element.outerHTML.slice(0, 100))"""), "at " + width + " pixels");
    }

    /** In pixels, of the spectrum as it is drawn, a third of the way across. */
    private static double shoulderHeight() {
        return ((Number) browser.run("""
                const canvas = document.querySelector('#panel-sent canvas');
                const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
                copy.drawImage(canvas, 0, 0);
                const { data } = copy.getImageData(Math.round(canvas.width / 3), 0, 16, canvas.height);
                const rows = [];
                for (let at = 0; at < data.length; at += 4) if (data[at] - data[at + 2] > 80) rows.push(Math.floor(at / 64));
                return canvas.height - rows.reduce((sum, row) => sum + row) / rows.length""")).doubleValue();
    }

    private static void awaitMode(String modulation) throws InterruptedException {
        Browser.await(modulation, () -> text("#tile-mode strong").matches("ofdm " + modulation + " .*"));
    }

    private static double awaitTile(String id, DoublePredicate wanted) throws InterruptedException {
        double[] value = {0};
        Browser.await("the tile " + id, () -> {
            String shown = text("#tile-" + id + " strong");
            value[0] = shown.endsWith("dB") ? Quantities.decibels(shown) : Double.NaN;
            return wanted.test(value[0]);
        });
        return value[0];
    }

    private static String text(String selector) {
        return browser.text(selector);
    }
}
