package lowcrest.link.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import lowcrest.transport.file.TransferGolden;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionFormatTest {
    @ParameterizedTest
    @CsvSource({
        "call_record, 5, cafef00d, call",
        "session_record, 6, cafef00d, piece",
        "one_way_record, 7, 9c56cc51, piece"
    })
    void theRecordsAreVersionOne(String what, int type, String name, String body) throws IOException {
        byte[] golden = TransferGolden.of(what);
        byte[] plain = HexFormat.of().parseHex(name + HexFormat.of().formatHex(TransferGolden.of(body)));
        byte[] written = new byte[golden.length];
        Records.putNumbered(type, written, 0, 0, plain, 0, plain.length);
        assertArrayEquals(golden, written);
        assertTrue(Records.read(
                golden,
                golden.length,
                (kind, number, data, at, length) ->
                        kind == type && Arrays.equals(plain, 0, plain.length, data, at, at + length)));
    }
}
