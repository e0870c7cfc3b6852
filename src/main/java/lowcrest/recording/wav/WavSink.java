package lowcrest.recording.wav;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.OptionalDouble;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySink;

/** Writes two-channel WAV. A JUNK chunk keeps room for {@code ds64}, so the file turns into RF64 at 4 GiB (EBU Tech 3306). */
class WavSink extends BinarySink {
    private static final long MOST = 0xFFFFFFFEL;
    private static final int DS64_BYTES = 28;
    private static final int AUXI_BYTES = 68;

    private final FileChannel file;
    private final long rateHz;
    private final long frequencyHz;

    WavSink(FileChannel file, Datatype type, Metadata metadata) throws IOException {
        super(file, type);
        this.file = file;
        rateHz = (long) stored(metadata.sampleRateHz()).orElse(0);
        frequencyHz = (long) stored(metadata.frequencyHz()).orElse(0);
        if (rateHz == 0) {
            throw new IllegalArgumentException(
                    "a WAV file needs a sample rate from 1 S/s to 4.29 GS/s; give --rate, or write another format");
        }
        append(file, header());
    }

    /** What the header can hold of a rate or frequency: a whole number of 32 bits. */
    static OptionalDouble stored(OptionalDouble hz) {
        return hz.stream()
                .map(Math::rint)
                .filter(whole -> whole >= 1 && whole <= MOST)
                .findFirst();
    }

    @Override
    public void update(Metadata metadata) throws IOException {
        overwrite(file, 0, header());
    }

    private ByteBuffer header() {
        int formatBytes = type.isInteger() ? 16 : 18;
        int length = 12 + 8 + DS64_BYTES + 8 + formatBytes + (frequencyHz == 0 ? 0 : 8 + AUXI_BYTES) + 8;
        long dataBytes = samples * type.sampleBytes();
        long riffBytes = length - 8 + dataBytes;
        boolean large = riffBytes > MOST;
        ByteBuffer header = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        chunk(header, large ? "RF64" : "RIFF", large ? WavChunks.IN_DS64 : riffBytes)
                .put("WAVE".getBytes(StandardCharsets.US_ASCII));
        chunk(header, large ? "ds64" : "JUNK", DS64_BYTES)
                .putLong(large ? riffBytes : 0)
                .putLong(large ? dataBytes : 0)
                .putLong(large ? samples : 0)
                .putInt(0);
        chunk(header, "fmt ", formatBytes)
                .putShort((short) (type.isInteger() ? WavReader.INTEGERS : WavReader.FLOATS))
                .putShort((short) 2)
                .putInt((int) rateHz)
                .putInt((int) Math.min(MOST, rateHz * type.sampleBytes()))
                .putShort((short) type.sampleBytes())
                .putShort((short) type.bits())
                .put(new byte[formatBytes - 16]);
        if (frequencyHz != 0) {
            chunk(header, "auxi", AUXI_BYTES)
                    .put(new byte[WavReader.AUXI_FREQUENCY_AT])
                    .putInt((int) frequencyHz)
                    .putInt((int) rateHz)
                    .position(length - 8);
        }
        return chunk(header, "data", large ? WavChunks.IN_DS64 : dataBytes).flip();
    }

    private static ByteBuffer chunk(ByteBuffer header, String id, long size) {
        return header.put(id.getBytes(StandardCharsets.US_ASCII)).putInt((int) size);
    }
}
