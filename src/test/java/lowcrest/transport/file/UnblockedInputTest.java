package lowcrest.transport.file;

import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import lowcrest.fault.Bug;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class UnblockedInputTest {
    @Test
    void aStreamThatThrowsDoesNotPassForOneThatEnded() throws IOException {
        RuntimeException bug = new IllegalStateException("a bug");
        InputStream broken = new InputStream() {
            @Override
            public int read() {
                throw bug;
            }

            @Override
            public int read(byte[] into, int from, int count) {
                throw bug;
            }
        };
        try (UnblockedInput input = new UnblockedInput(broken, 0)) {
            Bug thrown = assertThrows(Bug.class, () -> {
                while (input.read(ByteBuffer.allocate(16)) >= 0) {
                    Thread.sleep(1);
                }
            });
            assertSame(bug, thrown.getCause());
        }
    }
}
