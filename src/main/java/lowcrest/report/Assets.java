package lowcrest.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The style sheet and the scripts that a page carries inside it. */
final class Assets {
    private Assets() {}

    /** Apache ECharts, then the script that draws with it. */
    static List<String> scripts() {
        return List.of(
                read("/META-INF/resources/webjars/echarts/" + echartsVersion() + "/dist/echarts.min.js"),
                Stream.of("layout.js", "curves.js", "heatmap.js", "raster.js", "save.js", "page.js")
                        .map(Assets::read)
                        .collect(Collectors.joining("\n")));
    }

    private static String echartsVersion() {
        return read("/META-INF/maven/org.webjars.npm/echarts/pom.properties")
                .lines()
                .filter(line -> line.startsWith("version="))
                .findFirst()
                .orElseThrow()
                .substring("version=".length());
    }

    /** With line ends as a browser reads them, since it checks each script against its hash. */
    static String read(String name) {
        try (InputStream in = Assets.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IllegalStateException("this build lacks " + name);
            }
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
