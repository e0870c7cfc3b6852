package lowcrest.wifi;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;

/** Captures of commercial devices, which lie beside the checkout. */
public final class Captures {
    private static final Path FOLDER = Path.of("../shared/data/wifi");

    private Captures() {}

    public static Path file(String name) {
        Fixtures.require(Files.isDirectory(FOLDER), FOLDER.toString());
        return FOLDER.resolve(name);
    }

    static Samples load(String name) throws IOException {
        ShortBuffer values = ByteBuffer.wrap(Files.readAllBytes(file(name + ".cs16")))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asShortBuffer();
        Samples samples = new Samples(values.remaining() / 2);
        for (int n = 0; n < samples.capacity(); n++) {
            samples.re[n] = values.get() / 32768f;
            samples.im[n] = values.get() / 32768f;
        }
        return samples;
    }
}
