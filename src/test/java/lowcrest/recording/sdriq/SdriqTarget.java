package lowcrest.recording.sdriq;

import static lowcrest.fuzz.FuzzTarget.input;
import static lowcrest.recording.Recordings.saved;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import lowcrest.recording.RecordingTarget;

/** SDRangel's recordings. The header's checksum is put right first. */
public final class SdriqTarget extends RecordingTarget {
    public SdriqTarget(Path scratch) {
        super(scratch, new Way("in.sdriq", "", ""), new Way("-", "", ""), new Way("in.bin", "cs16", "0"));
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        return List.of(
                input(0, Arrays.copyOf(saved("tone16.sdriq"), 64)), input(1, Arrays.copyOf(saved("tone24.sdriq"), 64)));
    }

    @Override
    public String words() {
        return "\20\0\0\0 \30\0\0\0" + SIZES;
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        byte[] mended = input.clone();
        if (mended.length > 32) {
            CRC32 crc = new CRC32();
            crc.update(mended, 1, 28);
            ByteBuffer.wrap(mended).order(ByteOrder.LITTLE_ENDIAN).putInt(29, (int) crc.getValue());
        }
        return super.read(mended);
    }
}
