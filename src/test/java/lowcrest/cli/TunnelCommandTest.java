package lowcrest.cli;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TunnelCommandTest {
    /** Each is refused before any radio is looked for. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--listen 5000 | needs --frequency",
                "--frequency 915M | needs an end",
                "--frequency 915M --listen 70000 | not a port",
                "--frequency 915M --listen 5000 --deliver 5000 | own port",
                "--frequency 915M --open --tun lc0 --address 10.9.0.256 | not an IPv4 address",
                "--frequency 915M --open --tun lc0 --mtu 20 | MTU",
                "--frequency 915M --tun lc0 | --key-file, or say --open",
                "--frequency 915M --tun lc0 --key-file none | cannot read the key none",
                "--frequency 915M --listen 0.0.0.0:5000 | --key-file, or say --open",
                "--frequency 915M --deliver 0.0.0.0:5000 | --key-file, or say --open",
                "--frequency 915M --open --tun a/b | cannot name an interface",
                "--frequency 915M --open --tun lc0 --burst 200 | 200ms",
                "--frequency 915M --open --tun lc0 --receive-frequency 916M | drowns",
                "--frequency 915M --open --tun lc0 --waveform fractal:scales=5 | reports need"
            })
    void badUsageGetsOneLine(String options, String cause) {
        Run.of("tunnel --radio none " + options).assertFails(2, cause);
    }
}
