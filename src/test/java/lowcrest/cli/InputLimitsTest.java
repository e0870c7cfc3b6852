package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.RandomAccessFile;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import lowcrest.cli.job.Arguments;
import lowcrest.cli.job.Exit;
import lowcrest.config.Amplifiers;
import lowcrest.config.ConfigFile;
import lowcrest.config.Parts;
import lowcrest.config.Quantities;
import lowcrest.fault.BadInput;
import lowcrest.io.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** The limits of docs/limits.md on models, channels and options, and odd input that once did harm. */
class InputLimitsTest {
    private static final String CHANNEL = "{\"format\":\"lowcrest-channel\",\"version\":1,\"tap_spacing_s\":1e-7,";

    @TempDir
    Path folder;

    private String file(String text) throws IOException {
        return Files.writeString(folder.resolve("in"), text).toString();
    }

    private static void assertRefused(String cause, Executable reading) {
        String message = assertThrows(BadInput.class, reading).getMessage();
        assertTrue(message.contains(cause), message);
    }

    private static Map<String, String> config(String toml) {
        return ConfigFile.parse("c.toml", toml).values();
    }

    /** Such a run once took time as the square of its length. */
    @Test
    void aTextFileMayBeAllCarriageReturnsUpToItsLimit() {
        assertRefused("no taps", () -> Parts.channel(file("\r".repeat(TextFile.MAX_BYTES))));
        assertRefused("over 1 MiB", () -> Parts.channel(file("\r".repeat(TextFile.MAX_BYTES + 1))));
    }

    /** So did this. */
    @Test
    void aTapOfEndlessDigitsIsRefused() {
        assertRefused("no tap in line 2", () -> Parts.channel(file("1,0\n" + "1".repeat(8000) + "x,0\n")));
        assertRefused("thousands of characters", () -> Parts.channel(file("1,0\n" + "1".repeat(500_000) + "x,0\n")));
    }

    @Test
    void aHugeSavedChannelIsRefusedByItsSize() throws IOException {
        String name = file(CHANNEL);
        try (RandomAccessFile sparse = new RandomAccessFile(name, "rw")) {
            sparse.setLength((128 << 20) + 1);
        }
        assertRefused("128 MiB", () -> Parts.channel(name));
    }

    @Test
    void aSavedChannelWithTooManyTapsInAllIsRefusedAtItsFirstRow() {
        String json = CHANNEL + "\"times_s\":[0" + ",1".repeat(8192) + "],\"taps\":[[0" + ",0".repeat(1023) + "]";
        assertRefused("4194304 taps in all", () -> Parts.channel(file(json)));
    }

    @Test
    void deepNestingIsRefusedInEveryFormat() {
        String deep = "[".repeat(5000) + "]".repeat(5000);
        assertRefused("64 levels", () -> Parts.channel(file(CHANNEL + "\"x\":" + deep + "}")));
        assertRefused("64 levels", () -> Amplifiers.named(file("{\"x\":" + deep + "}")));
        assertRefused("64 levels", () -> config("snr = " + deep));
        assertRefused("64 levels", () -> config("version" + ".a".repeat(30_000) + " = 1"));
    }

    @Test
    void aListOfListsIsNotTakenForAnEmptyValue() {
        assertRefused("plain list", () -> config("snr = [[1, 2]]"));
    }

    @Test
    void aValueMayBeOnlySoLong() {
        String longest = "1".repeat(ConfigFile.MAX_VALUE_CHARACTERS);
        assertEquals(Map.of("snr", longest), config("snr = '" + longest + "'"));
        assertRefused("65536 characters", () -> config("#".repeat(ConfigFile.MAX_CHARACTERS + 1)));
        assertRefused("16384 characters", () -> config("snr = '" + longest + "1'"));
        assertRefused("16384 characters", () -> Arguments.configIn(new String[] {"per", "--snr", longest + "1"}));
    }

    @Test
    void aMessageThatQuotesLongInputKeepsItsStartAndItsCure() {
        StringWriter err = new StringWriter();
        Exit.say("unknown code '" + "x".repeat(10_000) + "'; choose another", new PrintWriter(err, true));
        assertTrue(err.toString().matches("lowcrest: unknown code 'x{1,500} \\.\\.\\. x{1,500}'; choose another\\s+"));
    }

    @Test
    void quantitiesAreFinite() {
        assertRefused("'1e999' is not", () -> Quantities.hertz("1e999"));
        assertRefused("'0/0' is not", () -> Quantities.fraction("0/0"));
    }
}
