package lowcrest;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.cli.Main;
import lowcrest.cli.job.Arguments;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("on-17")
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages("lowcrest");

    private static final String MODEM = "dsp coding waveform frame amplifier";
    private static final String BELOW_STATION = MODEM + " channel modem link transport recording radio";
    private static final int MOST_FILES = 30;

    /** The table in docs/architecture.md. Everything may use {@code fault}. */
    private static final Map<String, String> MAY_USE = Map.ofEntries(
            Map.entry("fault", ""),
            Map.entry("spi", ""),
            Map.entry("io", ""),
            Map.entry("dsp", ""),
            Map.entry("coding", "dsp"),
            Map.entry("waveform", "spi dsp coding"),
            Map.entry("amplifier", "dsp io"),
            Map.entry("channel", "dsp io"),
            Map.entry("frame", "dsp coding waveform"),
            Map.entry("modem", MODEM + " spi"),
            Map.entry("wifi", "dsp coding waveform frame"),
            Map.entry("link", MODEM + " modem io"),
            Map.entry("transport", MODEM + " modem link io"),
            Map.entry("recording", "dsp io"),
            Map.entry("radio", "dsp channel amplifier recording"),
            Map.entry("station", BELOW_STATION),
            Map.entry("config", BELOW_STATION + " station io"),
            Map.entry("lab", BELOW_STATION + " station config io report"),
            Map.entry("report", "io"),
            Map.entry("dashboard", BELOW_STATION + " station report io"),
            Map.entry("api", BELOW_STATION + " station config lab report cli io"),
            Map.entry("cli", BELOW_STATION + " station config lab report dashboard wifi io"));

    @Test
    void everyPackageUsesOnlyWhatItMay() {
        Set<String> found = CLASSES.stream()
                .map(type -> type.getPackageName().split("\\.", -1)[1])
                .collect(Collectors.toSet());
        assertEquals(MAY_USE.keySet(), found);
        MAY_USE.forEach((name, allowed) -> {
            String[] others = found.stream()
                    .filter(other -> !other.equals(name)
                            && !other.equals("fault")
                            && !List.of(allowed.split(" ", -1)).contains(other))
                    .map(other -> "lowcrest." + other + "..")
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage("lowcrest." + name + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(others)
                    .check(CLASSES);
        });
    }

    @Test
    void onlyTheRunnerOfCommandsLeadsFromTheApiToTheCommandLine() {
        noClasses()
                .that()
                .resideInAPackage("lowcrest.api..")
                .and()
                .doNotHaveSimpleName("Lowcrest")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("lowcrest\\.(cli\\..*|api\\.Lowcrest|io\\.Temporary.*)")
                .check(CLASSES);
    }

    @Test
    void subPackagesFormNoCycle() {
        CLASSES.stream()
                .map(JavaClass::getPackageName)
                .map(name -> name.substring(0, name.lastIndexOf('.')))
                .distinct()
                .forEach(parent -> slices().matching(parent + ".(*)..")
                        .should()
                        .beFreeOfCycles()
                        .check(CLASSES));
    }

    @Test
    void noPackageIsAHeap() throws IOException {
        Map<Path, Long> heaps =
                sources().stream().collect(Collectors.groupingBy(Path::getParent, Collectors.counting()));
        heaps.values().removeIf(files -> files <= MOST_FILES);
        assertEquals(Map.of(), heaps);
    }

    /** A kernel that the compiler's directives do not name would run slowly, and nothing would say so. */
    @Test
    void theCompilerIsToldOfEveryPackageWithKernels() throws IOException {
        String options = Files.readString(Path.of("src/main/jvm.options"));
        String kernelsOnly = Files.readString(Path.of("src/test/resources/kernels-only.json"));
        List<String> packages = CLASSES.stream()
                .filter(type -> type.getSimpleName().startsWith("Vector"))
                .map(JavaClass::getPackageName)
                .distinct()
                .toList();
        assertFalse(packages.isEmpty());
        for (String name : packages) {
            assertTrue(options.contains("dontinline," + name + ".Vector*"), name);
            assertTrue(kernelsOnly.contains(name.replace('.', '/') + "/Vector*"), name);
        }
    }

    /** A command that needs other help, another default or another type takes a variant of the one constant. */
    @Test
    void everyOptionIsDeclaredOnceInConfig() throws IOException {
        Pattern declaration = Pattern.compile("\\bSetting\\.\\w+\\(\\s*\"([a-z][\\w-]*)\"");
        List<String> declared = new ArrayList<>();
        for (Path file : sources()) {
            if (file.getParent().endsWith("config")) {
                declaration.matcher(Files.readString(file)).results().forEach(found -> declared.add(found.group(1)));
            }
        }
        Set<String> options = new TreeSet<>(Arguments.keysOf(Main.everyCommand()));
        options.add("config");

        assertEquals(List.copyOf(options), declared.stream().sorted().toList());
    }

    private static List<Path> sources() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            return files.filter(Files::isRegularFile).toList();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "com.lmax.., lowcrest.station.ring..",
        "com.fasterxml.jackson.dataformat.csv.., lowcrest.io..",
        "org.jtransforms.., lowcrest.dsp.transform..",
        "picocli.., lowcrest.cli..",
        "com.sun.jna.., lowcrest.radio.. lowcrest.transport.. lowcrest.io.."
    })
    void librariesStayInTheirPackage(String library, String owners) {
        noClasses()
                .that()
                .resideOutsideOfPackages(owners.split(" ", -1))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(CLASSES);
    }

    @Test
    void onlyTheMainClassExitsOrPrints() {
        // A radio that will not stop says so from a shutdown hook, when no caller is left to tell.
        // The guard is a program of its own.
        noClasses()
                .that()
                .haveNameNotMatching(
                        "lowcrest\\.(cli\\.Main|fault\\.Log|radio\\.(hardware\\.HardwareRadio|hackrf\\.HackRfGuard))")
                .should()
                .callMethod(System.class, "exit", int.class)
                .orShould()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .check(CLASSES);
    }

    /** A logger made any other way would start SLF4J in every run. */
    @Test
    void loggersComeFromLog() {
        noClasses()
                .that()
                .doNotHaveFullyQualifiedName("lowcrest.fault.Log")
                .should()
                .dependOnClassesThat()
                .haveFullyQualifiedName("org.slf4j.LoggerFactory")
                .check(CLASSES);
    }

    @Test
    void vectorTypesStayInVectorClasses() {
        noClasses()
                .that()
                .haveSimpleNameNotStartingWith("Vector")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator..")
                .check(CLASSES);
    }

    @Test
    void theLinkLayerHasNoThreadsOrSockets() {
        noClasses()
                .that()
                .resideInAPackage("lowcrest.link..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.lang\\.Thread|java\\.net\\..*|java\\.util\\.concurrent\\..*")
                .check(CLASSES);
    }
}
