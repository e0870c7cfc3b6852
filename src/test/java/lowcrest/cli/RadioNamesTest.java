package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.config.RadioNames;
import lowcrest.fault.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RadioNamesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "hackrf-1",
                "hackrf1",
                "HackRF_2",
                "hackrf 1",
                "hackrf.1",
                "hackrf-a06063c8",
                "hackrf=1",
                "hackrf;1",
                "hackfr",
                "hakrf:1",
                "hack-rf",
                "hackrf-one",
                " hackrf",
                "soapy=driver=lime",
                "sopay:driver=lime",
                "soapy,driver=lime",
                "soapy/driver=lime",
                "soapysdr",
                "driver=lime",
                "serial=1,driver=lime",
                "rtl-sdr",
                "rtlsdr0",
                "rtl=0",
                "rtl_tcp:localhost:1234",
                "zmq:45555",
                "zmq:tcp://127.0.0.1:5555",
                "tcp://127.0.0.1:5555",
                "localhost:1234",
                "127.0.0.1:1234",
                "pluto",
                "limesdr-mini",
                "usrp-b210"
            })
    void whatWasMeantForARadioIsRefused(String name) {
        assertThrows(BadInput.class, () -> RadioNames.isRadio(name));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "burst",
                "-",
                "hackrf-capture",
                "hackrf-capture.cs8",
                "hackrf-1.cs8",
                "hackrf.sigmf-meta",
                "./hackrf-1",
                "./zmq:45555",
                "hackrf/take1",
                "/tmp/hackrf",
                "hacker",
                "time",
                "limes",
                "take-12:30",
                "noon:12.wav",
                "C:\\captures\\burst",
                "snr=20",
                "HackRF_20240131_120000Z_915MHz",
                "hackrf-2024-01-31"
            })
    void anOrdinaryNameIsARecording(String name) {
        assertFalse(RadioNames.isRadio(name));
    }

    /** Options that only a radio takes must not draw the blame. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "send README.md --radio",
                "send README.md --frequency 915M --tx-gain 10 --feedback air --radio",
                "receive -o - --radio",
                "receive -o - --frequency 915M --feedback air --radio",
                "measure --radio",
                "measure --frequency 915M --tx-radio",
                "play captures/simulated-etu --frequency 915M --radio",
                "record -o - --frequency 915M --radio"
            })
    void everyCommandNamesTheSlip(String command) {
        Run.of(command + " hackrf-1").assertFails(2, "'hackrf-1' is not a radio");
        assertFalse(Files.exists(Path.of("hackrf-1.sigmf-data")));
    }

    @Test
    void aPathMayEndLikeARadio(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("in"), "hello");
        Run.of("send {} --json --radio {}", folder.resolve("in"), folder.resolve("hackrf-1"))
                .done();
        Run.of("receive -o {} --json --radio {}", folder.resolve("out"), folder.resolve("hackrf-1"))
                .done();
        assertEquals("hello", Files.readString(folder.resolve("out")));
    }
}
