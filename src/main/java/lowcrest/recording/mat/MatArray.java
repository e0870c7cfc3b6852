package lowcrest.recording.mat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import lowcrest.recording.Datatype;
import lowcrest.recording.mat.MatCursor.Element;

/**
 * A numeric array in a MAT-file, not yet read.
 *
 * @param type that of its class, which says how it is scaled
 * @param real its real parts; any imaginary ones follow
 * @param end where its variable ends
 */
record MatArray(MatCursor.Variable variable, Datatype type, List<Long> sides, boolean complex, Element real, long end) {
    /** Numbers that lie a fixed step apart, scaled as samples. */
    final class Rail {
        private final MatCursor cursor = new MatCursor(variable);
        private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
        private final Element element;
        private final int stride;
        private long position;

        Rail(boolean imaginary, long first, long step) throws IOException {
            element = imaginary ? cursor.element(real.next(), end) : real;
            cursor.require(element.width() > 0 && element.size() == count() * element.width());
            stride = (int) step * element.width();
            position = element.at() + first * element.width();
        }

        void read(float[] out, int at, int count) throws IOException {
            double zero = type.zero();
            double scale = type.fullScale();
            for (int done = 0; done < count; ) {
                int length = Math.min(count - done, buffer.capacity() / stride);
                cursor.fill(buffer.clear().limit((length - 1) * stride + element.width()), position);
                for (int n = 0; n < length; n++) {
                    out[at + done + n] = (float) ((element.number(buffer, n * stride) - zero) / scale);
                }
                position += (long) length * stride;
                done += length;
            }
        }

        void checkEnd() throws IOException {
            cursor.checkEnd(end);
        }
    }

    long count() {
        return real.size() / real.width();
    }

    boolean isVector() {
        return sides.contains(count());
    }
}
