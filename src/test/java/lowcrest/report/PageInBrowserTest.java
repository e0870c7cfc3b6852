package lowcrest.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import lowcrest.report.Figure.Axis;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.report.Table.Column;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Rectangle;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

@Tag("on-25")
@Tag("slow")
class PageInBrowserTest {
    private static final String FIRST_COLOUR = "#0072b2";
    private static final List<Style> STYLES = List.of(Style.values());

    /** The width of the paper between its margins. */
    private static final int A4_PIXELS = 718;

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
    void everyStyleDrawsItsOwnParts() throws IOException {
        Report report = new Report("styles");
        List<Point> points = List.of(
                new Point(0, 0.1, 0.05, 0.2), new Point(1, 0.01, 0.005, 0.02), new Point(2, 0.002, 0.001, 0.004));
        for (Style style : Style.values()) {
            report.figure(rates(style.name()).curve("curve", style, points));
        }
        open(report);
        // Every legend adds one line and one mark.
        String line = "path[stroke='" + FIRST_COLOUR + "'][stroke-width='1.6'][d*='L']:not([stroke-opacity='0'])";
        String mark = "path[fill='" + FIRST_COLOUR + "'][transform]";
        String band = "[fill='" + FIRST_COLOUR + "'][fill-opacity='0.18']";
        String bar = "path[stroke='" + FIRST_COLOUR + "']:not([stroke-width]):not([transform])";
        assertEquals(List.of(2, 4, 9, 0), counts(Style.MEASURED, line, mark, bar, band));
        assertEquals(List.of(2, 0, 1), counts(Style.LINE, line, bar, band));
        assertEquals(List.of(2, 0), counts(Style.THEORY, "path[stroke-dasharray]", mark));
        assertEquals(List.of(0, 4, 0), counts(Style.MARKS, line, mark, bar));
        assertEquals(5, corners(STYLES.indexOf(Style.STEPS)));
        assertEquals(List.of(4), counts(Style.TRACE, mark), "a thin trace differs by its marks too");
        for (Style style : STYLES) {
            String saying = style == Style.MEASURED ? "error bars are 95%" : style == Style.LINE ? "bands are 95%" : "";
            String text = browser.figure(STYLES.indexOf(style)).getText();
            assertTrue(saying.isEmpty() ? !text.contains("95%") : text.contains(saying), text);
        }
    }

    @Test
    void everyEntryOfALegendDrawsSomething() throws IOException {
        Report report = new Report("one point");
        for (Style style : STYLES) {
            report.figure(
                    rates("").curve("single", style, List.of(Point.of(1, 0.03))).curve("empty", style, List.of()));
        }
        open(report);
        for (int n = 0; n < STYLES.size(); n++) {
            Rectangle frame = frameOf(n);
            assertTrue(
                    find(n, "path[fill='" + FIRST_COLOUR + "'], path[fill='#111']").stream()
                            .map(WebElement::getRect)
                            .anyMatch(mark -> mark.width > 1 && mark.y < frame.y + frame.height),
                    STYLES.get(n).name());
            List<String> texts =
                    find(n, "text").stream().map(WebElement::getText).toList();
            assertTrue(texts.contains("single") && !texts.contains("empty"), texts.toString());
        }
    }

    @Test
    void aClippedDistributionReachesTheFloorAndAConstellationIsSquare() throws Exception {
        List<Point> clipped = List.of(Point.of(0, 0.5), Point.of(5, 0.05), Point.of(5.1, 0));
        open(new Report("")
                .figure(rates("").curve("", Style.LINE, clipped))
                .figure(new Figure("", "I", "Q").square().curve("", Style.DOTS, clipped)));
        Rectangle line = find(0, "path[stroke-width='1.6']").get(0).getRect();
        assertEquals(frameOf(0).y + frameOf(0).height, line.y + line.height, 2);
        assertEquals(frameOf(1).width, frameOf(1).height, 1);
    }

    @Test
    void manyMarksAndCellsMakeFewElements() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        double[][] cells = new double[64][];
        Arrays.setAll(cells, row -> random.doubles(400).toArray());
        Figure marks = new Figure("", "x", "y");
        for (Style style : List.of(Style.DOTS, Style.MARKS, Style.TRACE)) {
            marks.with(Curve.of("", style, 2000, n -> Point.of(n, random.nextDouble())));
        }
        open(new Report("").figure(marks).figure(new HeatMap("", "", "", "", cells)));
        long elements = (long) browser.run("return document.querySelectorAll('*').length");
        assertTrue(elements < 1000, elements + " elements for 31,600 values");
    }

    @Test
    void onPaperAWideTableAndTheFiguresKeepWithinThePage() throws IOException {
        Rows<Integer> table = Rows.numbered(3);
        IntStream.range(0, 14).forEach(column -> table.column("key_db", "back-off " + column, "%s", n -> "modelled"));
        open(new Report("paper").table(table).figure(Examples.rates()).figure(Examples.loading()));
        try {
            browser.driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
            browser.resize(A4_PIXELS);
            assertEquals(
                    List.of(),
                    browser.run(
                            "return [...document.querySelectorAll('svg, td, th')].filter(part => part.getBoundingClientRect().right > innerWidth).map(part => part.tagName)"));
        } finally {
            browser.driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", ""));
            browser.resize(1280);
        }
    }

    @Test
    void aMeasuredZeroIsMarkedButNotJoined() throws IOException {
        List<Point> points = List.of(Point.of(0, 0.1), Point.of(1, 0.01), new Point(2, 0, 0, 3e-4));
        open(new Report("zero").figure(rates("zero").curve("curve", Style.MEASURED, points)));
        assertEquals(2, corners(0));
        assertEquals("curve\nx: 2\ny: 0\n95% interval: 0 to 3e−4", tipOver(lastMark()));
        assertTrue(browser.figure(0).getText().contains("measured 0"));
    }

    @Test
    void aHeatMapHasItsFirstRowAtTheBottom() throws IOException {
        open(new Report("map").figure(new HeatMap("map", "x", "y", "bits", new double[][] {{0, 1, 6}, {2, 3, 4}})));
        WebElement brightest = find(0, "path[fill='rgb(253,231,37)']").get(0);
        assertEquals("x: 2\ny: 0\nbits: 6", tipOver(brightest));
    }

    @Test
    void aRasterKeepsOneBrightCellAmongMoreCellsThanPixels() throws Exception {
        double[][] rows = new double[1000][4000];
        rows[900][1001] = 10;
        Raster.Span span = new Raster.Span("x", 0, 10);
        open(new Report("raster").figure(new Raster("raster", span, span, span, rows)));
        String address = find(0, "image").get(0).getDomAttribute("href");
        byte[] bytes = Base64.getDecoder().decode(address.substring(address.indexOf(',') + 1));
        BufferedImage picture = ImageIO.read(new ByteArrayInputStream(bytes));
        int width = picture.getWidth();
        int[] bright = IntStream.range(0, width * picture.getHeight())
                .filter(n -> picture.getRGB(n % width, n / width) == 0xfffde725)
                .toArray();
        assertEquals(1, bright.length);
        assertEquals(0.25 * width, bright[0] % width, 1.5);
        assertEquals(0.1 * picture.getHeight(), Math.floorDiv(bright[0], width), 1.5);
        assertTrue(tipOver(find(0, "image").get(0)).endsWith("x: 0 or less"));

        BufferedImage saved = ImageIO.read(browser.save(0, "PNG").toFile());
        assertEquals(0xff440154, saved.getRGB(saved.getWidth() / 2, saved.getHeight() / 2));
        browser.assertQuiet();
    }

    @Test
    void missingValuesAndEmptyFiguresRaiseNoError() throws IOException {
        double[] odd = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0, -1, 1e-300, 1};
        List<Point> points = IntStream.range(0, 7 * 7 * 7)
                .mapToObj(n -> new Point(odd[n % 7], odd[n / 7 % 7], odd[n / 49], odd[(n + n / 49) % 7]))
                .toList();
        Report report = new Report("")
                .figure(rates(""))
                .figure(new HeatMap("", "", "", "", new double[0][]))
                .figure(new HeatMap("", "", "", "", new double[][] {{3, 3}}))
                .figure(new HeatMap("", "", "", "", new double[][] {odd, {}, {1}}));
        for (Axis axis : List.of(new Axis("", false), new Axis("", true))) {
            Figure figure = new Figure("", axis, axis);
            for (Style style : Style.values()) {
                figure.curve("", style, points).curve("", style, List.of()).curve("", style, List.of(Point.of(1, 1)));
            }
            report.figure(figure);
        }
        open(report);
        assertTrue(browser.figure(0).getText().contains("No data"));
    }

    @Test
    void aFullPageFollowsTheWindowDownToAPhone() throws Exception {
        open(Examples.report());
        try {
            browser.resize(400);
            Browser.await(
                    "figures as narrow as the window", () -> Boolean.TRUE.equals(browser.driver.executeScript("""
                    return [...document.querySelectorAll('svg, td, button')]
                        .every(element => element.getBoundingClientRect().right <= 400)""")));
            browser.assertQuiet();
        } finally {
            browser.resize(1280);
        }
    }

    @Test
    void figuresSaveAsVectorsAndAsPictures() throws Exception {
        open(new Report("saving").figure(Examples.errorRates()).figure(Examples.loading()));
        Path file = browser.save(0, "SVG");
        assertEquals("bit-error-rate-16-qam.svg", file.getFileName().toString());
        Element svg = parse(file);
        assertEquals("http://www.w3.org/2000/svg", svg.getNamespaceURI());
        assertEquals("#fff", ((Element) svg.getElementsByTagName("rect").item(0)).getAttribute("fill"));
        assertEquals(0, svg.getElementsByTagName("image").getLength());
        assertTrue(svg.getElementsByTagName("path").getLength() > 100);
        assertTrue(texts(svg).containsAll(List.of("Bit error rate, 16-QAM", "Eb/N0 (dB)", "BER", Examples.label(11))));

        for (int figure = 0; figure < 2; figure++) {
            BufferedImage png = ImageIO.read(browser.save(figure, "PNG").toFile());
            assertEquals(3 * Integer.parseInt(svg.getAttribute("width")), png.getWidth());
            int[] pixels = png.getRGB(0, 0, png.getWidth(), png.getHeight(), null, 0, png.getWidth());
            assertEquals(0xffffffff, pixels[0], "an opaque white corner");
            int colour = figure == 0 ? 0xff0072b2 : 0xfffde725;
            assertTrue(Arrays.stream(pixels).filter(pixel -> pixel == colour).count() > 1000, "the data's colour");
        }
        browser.assertQuiet();
    }

    @Test
    void aCurveHiddenInTheLegendIsLeftOutOfTheSavedFigure() throws Exception {
        open(new Report("hiding").figure(Examples.rates()));
        assertTrue(Files.readString(browser.save(0, "SVG")).contains(FIRST_COLOUR));
        new Actions(browser.driver)
                .click(browser.figure(0).findElement(By.xpath(".//*[text()='chosen']")))
                .perform();
        Path saved = browser.save(0, "SVG");
        assertFalse(Files.readString(saved).contains(FIRST_COLOUR));
        List<String> texts = texts(parse(saved));
        assertTrue(texts.contains("delivered") && !texts.contains("chosen"), texts.toString());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "</script><img src=x onerror=alert(1)>",
                "<!--<script> &amp; \"]]>\\",
                "{a|b} {power|2} {name} $&"
            })
    void labelsStayText(String label) throws Exception {
        Table table = new Table(new Column("key", label, "%s"));
        table.add(label.repeat(3));
        Report report = new Report(label)
                .line(label, label)
                .table(table)
                .figure(Figure.ofRates(label, label, label).curve(label, Style.MEASURED, List.of(Point.of(1, 2))))
                .figure(new HeatMap(label, label, label, label, new double[][] {{1}}));
        browser.assertOpensCleanly(write(HtmlReport.render(report, label, text -> text)), 2);

        assertEquals(label, browser.driver.getTitle());
        for (String selector : List.of("h1", ".lines th", ".lines td", ".table th", "footer code")) {
            assertEquals(
                    label, browser.driver.findElement(By.cssSelector(selector)).getText(), selector);
        }
        assertEquals(label + "\n" + label + ": 1\n" + label + ": 2", tipOver(lastMark()));
        for (int figure = 0; figure < 2; figure++) {
            List<String> shown =
                    find(figure, "text").stream().map(WebElement::getText).toList();
            assertEquals(4, shown.stream().filter(label::equals).count(), shown.toString());
            List<String> saved = texts(parse(browser.save(figure, "SVG")));
            assertEquals(4, saved.stream().filter(label::equals).count(), saved.toString());
        }
        assertEquals(List.of(), browser.driver.findElements(By.tagName("img")));
        browser.assertQuiet();
    }

    @Test
    void thePolicyRefusesEvenAFileBesideThePage() throws IOException {
        Files.writeString(folder.resolve("other.css"), "");
        String page =
                HtmlReport.render(new Report("policy"), "", text -> text) + "<link rel=stylesheet href=other.css>";
        assertRefused(write(page), 0, "Content Security Policy");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <script>console.error("broken")</script> | 0 | broken
            <script>console.warn("doubtful")</script> | 0 | doubtful
            <link rel=stylesheet href=other.css> | 0 | other.css
            <figure><svg></svg></figure> | 1 | figures drawn
            <p>nothing | 1 | figures on the page
            """)
    void aFaultyPageFailsTheCheck(String html, int figures, String cause) throws IOException {
        Files.writeString(folder.resolve("other.css"), "");
        assertRefused(write("<!DOCTYPE html>" + html), figures, cause);
    }

    private static void assertRefused(Path page, int figures, String cause) {
        AssertionError error = assertThrows(AssertionError.class, () -> browser.assertOpensCleanly(page, figures));
        assertTrue(error.getMessage().contains(cause), error.getMessage());
    }

    private static Figure rates(String title) {
        return Figure.ofRates(title, "x", "y");
    }

    private Path write(String html) throws IOException {
        return Files.writeString(folder.resolve("a page é.html"), html);
    }

    private void open(Report report) throws IOException {
        browser.assertOpensCleanly(write(HtmlReport.render(report, "lowcrest", text -> text)), report.figures.size());
    }

    private static List<WebElement> find(int figure, String selector) {
        return browser.figure(figure).findElements(By.cssSelector(selector));
    }

    private static List<Integer> counts(Style style, String... selectors) {
        return Arrays.stream(selectors)
                .map(selector -> find(STYLES.indexOf(style), selector).size())
                .toList();
    }

    private static Rectangle frameOf(int figure) {
        return find(figure, "path[stroke='#1a1a1a'][d$='Z']").get(0).getRect();
    }

    /** The points that the first curve's line runs through. */
    private static long corners(int figure) {
        String path = find(figure, "path[stroke-width='1.6']").get(0).getDomAttribute("d");
        return path.chars().filter(command -> command == 'L').count() + 1;
    }

    /** The legend's mark comes before the curve's. */
    private static WebElement lastMark() {
        List<WebElement> marks = find(0, "path[fill='" + FIRST_COLOUR + "']");
        return marks.get(marks.size() - 1);
    }

    private static String tipOver(WebElement element) {
        new Actions(browser.driver).moveToElement(element).perform();
        return find(0, ".tip").get(0).getText();
    }

    private static Element parse(Path svg) throws Exception {
        return DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(svg.toFile())
                .getDocumentElement();
    }

    private static List<String> texts(Element svg) {
        NodeList texts = svg.getElementsByTagName("text");
        return IntStream.range(0, texts.getLength())
                .mapToObj(n -> texts.item(n).getTextContent())
                .toList();
    }
}
