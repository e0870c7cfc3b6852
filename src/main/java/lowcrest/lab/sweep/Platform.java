package lowcrest.lab.sweep;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import lowcrest.dsp.Simd;

/** What can change the last bit of a sum, and so now and then a decision, though the sweep is the same. */
public final class Platform {
    /** Such as {@code Java 17 on amd64 with vector kernels, build 5f3a09c1}. */
    public static final String HERE = "Java " + Runtime.version().feature() + " on " + System.getProperty("os.arch")
            + (Simd.ENABLED ? " with" : " without") + " vector kernels" + build();

    private Platform() {}

    /** Builds of a checkout share one version. A jar lists its files' CRCs, which tell them apart whatever their dates. */
    private static String build() {
        CodeSource source = Platform.class.getProtectionDomain().getCodeSource();
        if (source == null) {
            return "";
        }
        try (ZipFile jar = new ZipFile(Path.of(source.getLocation().toURI()).toFile())) {
            return ", build "
                    + SweepIdentity.brief(jar.stream()
                            .filter(entry -> entry.getName().startsWith("lowcrest/"))
                            .map(entry -> entry.getName() + entry.getCrc())
                            .sorted()
                            .collect(Collectors.joining()));
        } catch (IOException | URISyntaxException | IllegalArgumentException notAJar) {
            return "";
        }
    }
}
