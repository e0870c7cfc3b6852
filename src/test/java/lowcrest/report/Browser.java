package lowcrest.report;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.chromium.ChromiumNetworkConditions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH, offline until it visits a server. Starting one skips the test where there is none, except in CI. */
public final class Browser implements AutoCloseable {
    /** Held so that its level lasts. Selenium warns that it lacks DevTools bindings, which nothing here uses. */
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Path folder;
    private final Path downloads;
    final ChromeDriver driver;

    public Browser() throws IOException {
        File chromium = find("chromium");
        File chromedriver = find("chromedriver");
        SELENIUM.setLevel(Level.SEVERE);
        folder = Files.createTempDirectory("lowcrest-browser");
        downloads = Files.createDirectory(folder.resolve("downloads"));

        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium)
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                        "--user-data-dir=" + folder.resolve("profile"));
        if (new UnixSystem().getUid() == 0) {
            options.addArguments("--no-sandbox");
        }
        options.setPageLoadTimeout(PATIENCE);
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL", LogType.PERFORMANCE, "ALL"));
        // Start on a blank page: the new-tab page would make requests of its own.
        options.setExperimentalOption(
                "prefs", Map.of("session.restore_on_startup", 4, "session.startup_urls", List.of("about:blank")));
        // With both programs named, Selenium never runs its manager, which downloads.
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(chromedriver)
                        .build(),
                options);

        ChromiumNetworkConditions offline = new ChromiumNetworkConditions();
        offline.setOffline(true);
        driver.setNetworkConditions(offline);
        driver.executeCdpCommand(
                "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", downloads.toString()));
        resize(1280);
    }

    /** Opens the page, which must log no error or warning, ask for no other file, and draw this many figures. */
    public void assertOpensCleanly(Path page, int expectedFigures) {
        driver.get("about:blank");
        complaints();
        requests();
        driver.get(page.toUri().toString());
        driver.executeAsyncScript("requestAnimationFrame(() => setTimeout(arguments[0]))");
        assertQuiet();
        assertEquals(expectedFigures, driver.findElements(By.tagName("figure")).size(), "figures on the page");
        assertEquals((long) expectedFigures, driver.executeScript("""
                return [...document.querySelectorAll('figure')].filter(figure =>
                    [...figure.querySelectorAll('svg path')].some(path => path.getBoundingClientRect().width > 0)
                ).length"""), "figures drawn");
    }

    /** Nothing was logged or fetched since the last check. */
    void assertQuiet() {
        assertEquals(List.of(), complaints(), "console errors and warnings");
        String page = driver.getCurrentUrl();
        List<String> others = requests().stream()
                .filter(url -> !url.startsWith("data:") && !url.startsWith("blob:") && !url.equals(page))
                .toList();
        assertEquals(List.of(), others, "requests");
    }

    /** Opens a page of a server on loopback. No other host's name resolves. */
    public void visit(String url) {
        driver.deleteNetworkConditions();
        driver.get("about:blank");
        complaints();
        requests();
        driver.get(url);
    }

    /** Since the last check nothing was logged, and something was fetched, but nothing from outside this address. */
    public void assertKeptTo(String url) {
        assertEquals(List.of(), complaints(), "console errors and warnings");
        assertEquals(
                List.of(url),
                requests().stream()
                        .map(request -> request.startsWith(url) ? url : request)
                        .distinct()
                        .toList(),
                "requests");
    }

    public Object run(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    public WebElement element(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    public void pointAt(String selector) {
        new Actions(driver).moveToElement(element(selector)).perform();
    }

    public String text(String selector) {
        return (String) run("return document.querySelector(arguments[0])?.textContent ?? ''", selector);
    }

    public void resize(int width) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    }

    WebElement figure(int index) {
        return driver.findElements(By.tagName("figure")).get(index);
    }

    /** Presses a figure's button, and returns the file that it saved in place of any earlier one. */
    Path save(int figure, String format) throws InterruptedException {
        list(downloads).forEach(file -> file.toFile().delete());
        figure(figure)
                .findElement(By.xpath(".//button[.='Save " + format + "']"))
                .click();
        await("a saved " + format, () -> {
            List<Path> files = list(downloads);
            return files.size() == 1
                    && files.get(0).toString().matches(".*\\.(svg|png)")
                    && files.get(0).toFile().length() > 0;
        });
        return list(downloads).get(0);
    }

    public static void await(String what, BooleanSupplier done) throws InterruptedException {
        long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
        while (!done.getAsBoolean()) {
            if (System.nanoTime() > deadlineNs) {
                throw new AssertionError("gave up waiting for " + what);
            }
            Thread.sleep(20);
        }
    }

    @Override
    public void close() throws IOException {
        driver.quit();
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }

    /** Reading a log empties it. */
    private List<String> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
                .map(LogEntry::getMessage)
                .toList();
    }

    private List<String> requests() {
        ObjectMapper mapper = new ObjectMapper();
        List<String> urls = new ArrayList<>();
        for (LogEntry entry : driver.manage().logs().get(LogType.PERFORMANCE)) {
            try {
                JsonNode event = mapper.readTree(entry.getMessage()).path("message");
                if (event.path("method").asText().equals("Network.requestWillBeSent")) {
                    urls.add(event.at("/params/request/url").asText());
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return urls;
    }

    private static List<Path> list(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static File find(String program) {
        Optional<File> found = Arrays.stream(
                        System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, program).toAbsolutePath().toFile())
                .filter(file -> file.isFile() && file.canExecute())
                .findFirst();
        Fixtures.require(found.isPresent(), program);
        return found.orElseThrow();
    }
}
