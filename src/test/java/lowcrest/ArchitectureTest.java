package lowcrest;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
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
    private static final String BEFORE_PIPELINE = MODEM + " channel modem link transport recording radio";

    /** The table in docs/architecture.md. */
    private static final Map<String, String> MAY_USE = Map.ofEntries(
            Map.entry("spi", ""),
            Map.entry("io", ""),
            Map.entry("dsp", ""),
            Map.entry("coding", "dsp"),
            Map.entry("waveform", "spi dsp coding"),
            Map.entry("amplifier", "dsp"),
            Map.entry("channel", "dsp io"),
            Map.entry("frame", "dsp coding waveform"),
            Map.entry("modem", MODEM + " spi"),
            Map.entry("wifi", "dsp coding waveform frame"),
            Map.entry("link", MODEM + " modem io"),
            Map.entry("transport", MODEM + " modem link io"),
            Map.entry("recording", "dsp io"),
            Map.entry("radio", "dsp channel amplifier recording"),
            Map.entry("pipeline", BEFORE_PIPELINE),
            Map.entry("lab", BEFORE_PIPELINE + " pipeline io"),
            Map.entry("report", "io"),
            Map.entry("live", BEFORE_PIPELINE + " pipeline report"),
            Map.entry("api", "dsp waveform frame modem recording cli io"),
            Map.entry("cli", BEFORE_PIPELINE + " pipeline lab report live wifi io"));

    @Test
    void everyPackageUsesOnlyWhatItMay() {
        Set<String> found = CLASSES.stream()
                .map(type -> type.getPackageName().split("\\.", -1)[1])
                .collect(Collectors.toSet());
        assertEquals(MAY_USE.keySet(), found);
        MAY_USE.forEach((name, allowed) -> {
            String[] others = found.stream()
                    .filter(other -> !other.equals(name)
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
    void theSubPackagesOfRecordingFormNoCycle() {
        slices().matching("lowcrest.recording.(*)..").should().beFreeOfCycles().check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "com.lmax.., lowcrest.pipeline..",
        "com.fasterxml.jackson.dataformat.csv.., lowcrest.io..",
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
                .haveNameNotMatching("lowcrest\\.(cli\\.Main|radio\\.(LiveRadio|HackRfGuard))")
                .should()
                .callMethod(System.class, "exit", int.class)
                .orShould()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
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
