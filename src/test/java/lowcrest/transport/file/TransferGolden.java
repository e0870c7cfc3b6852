package lowcrest.transport.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** The golden messages of a transfer of "abcdefgh" in the session cafef00d, whose receiver holds "abc" and "fg". */
public final class TransferGolden {
    private TransferGolden() {}

    public static byte[] of(String what) throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/golden/transfer-v1.csv")).stream()
                .filter(line -> line.startsWith(what + ","))
                .map(line -> HexFormat.of().parseHex(line.substring(what.length() + 1)))
                .findFirst()
                .orElseThrow();
    }
}
