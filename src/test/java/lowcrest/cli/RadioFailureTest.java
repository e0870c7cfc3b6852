package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RadioFailureTest extends OnEmulatedAir {
    @BeforeEach
    void startQuickly() {
        air.jvm = EmulatedAir.SCALAR_JVM;
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "devices=0 | hackrf | 3 | plug one in",
                "devices=0 | soapy:driver=emulated | 3 | plug it in",
                "seed=1 | hackrf:9 | 3 | hackrf:1 and hackrf:2",
                "permission=denied | hackrf | 3 | udev",
                "permission=denied | soapy:driver=hackrf | 3 | udev",
                "permission=denied | soapy:driver=emulated | 3 | udev",
                "seed=1 | hackrf --frequency 7GHz | 2 | 1 to 6000 MHz",
                "seed=1 | hackrf --rate 40M | 2 | 2 to 20 MS/s",
                "seed=1 | hackrf --tx-gain 48 | 2 | 0 to 47 dB",
                "seed=1 | hackrf --aclr 52 | 2 | converter",
                "seed=1 | hackrf --feedback-frequency 935M | 2 | full-duplex",
                "seed=1 | soapy:driver=emulated,kind=full --frequency 10M | 2 | 70 to 6000 MHz",
                "seed=1 | soapy:driver=emulated --antenna LNAW | 2 | TX/RX",
                "seed=1 | soapy:driver=emulated --tx-gain PAD=3 | 2 | it has VGA",
                "seed=1 | soapy:driver=emulated,kind=rx-only | 2 | cannot transmit"
            })
    void aRadioThatCannotBeUsedGivesOneLineAndSendsNothing(String settings, String options, int exit, String cure)
            throws Exception {
        air.warm(settings, SEND + options).await().assertFails(exit, cure);
        assertEquals(List.of(), air.events(".*", "mode tx.*"));
    }

    @Test
    void aMissingLibraryIsNamedWithItsPackage() throws Exception {
        Map<String, String> nowhere =
                Map.of("LOWCREST_LIBHACKRF", "/nowhere/a.so", "LOWCREST_LIBSOAPYSDR", "/nowhere/b.so");
        for (String radio : List.of("hackrf", MODULE + "1")) {
            try (Child child = new Child(folder, Run.java(air.jvm, SEND + radio), nowhere)) {
                child.await().assertFails(3, "apt install");
            }
        }
        try (Child child = new Child(folder, Run.java(air.jvm, "devices --json"), nowhere)) {
            assertEquals(List.of("false", "false"), child.await().done().findValuesAsText("found"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "hackrf:1, hackrf:1",
        "hackrf:1, 'soapy:driver=hackrf,serial=1'",
        "'soapy:driver=emulated,serial=1', 'soapy:driver=emulated,serial=1'"
    })
    void aBusyRadioIsNamed(String held, String wanted) throws Exception {
        air.warm("", RECEIVE + held);
        air.await(".*1", "open");
        air.warm("", SEND + wanted).await().assertFails(3, "is busy");
    }

    @Test
    void devicesListsWhatRadioTakes() throws Exception {
        List<String> radios = air.warm("", "devices --json").await().done().findValuesAsText("radio");
        assertTrue(radios.containsAll(List.of("hackrf:1", "hackrf:2", MODULE + "1")), radios.toString());
        assertEquals(List.of(), air.events(".*", "mode [tr]x.*"));
    }

    @ParameterizedTest
    @CsvSource({"hackrf:", "'soapy:driver=hackrf,serial='", "'soapy:driver=emulated,serial='"})
    void anUnplugInMidTransferEndsEitherNode(String radio) throws Exception {
        input(5_000_000);
        Child receiver = air.lowcrest("unplug=1", RECEIVE + radio + "2");
        air.lowcrest("unplug=1", SEND + radio + "1").await().assertFails(3, "plug it in again");
        receiver.await().assertFails(3, "plug it in again");
        assertFalse(Files.exists(folder.resolve("out")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"hackrf:1", MODULE + "1"})
    void aHundredCyclesLeakNoThreadOrHandle(String radio) throws Exception {
        Run run = air.start("", Run.java(RadioCycles.class, air.jvm, radio)).await();
        assertEquals(0, run.exit(), run.err());
        List<String> counts = run.out().lines().toList();
        assertEquals(counts.get(0), counts.get(1));
        assertEquals(110, air.events(".*1", "mode tx").size());
    }
}
