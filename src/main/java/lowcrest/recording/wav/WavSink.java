package lowcrest.recording.wav;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.OptionalDouble;
import lowcrest.fault.BadInput;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySink;

/**
 * Writes two-channel WAV as HDSDR lays it out: {@code fmt }, an {@code auxi} of 164 bytes, and {@code data}. With no frequency it is
 * the plain header of 44 bytes. SDRangel reads nothing else, and SDR++ takes all that follows byte 44 for samples, so the samples
 * start a whole number of them after it. At 4 GiB the file turns into RF64 (EBU Tech 3306), whose {@code ds64} chunk takes the
 * unused end of {@code auxi}, or else moves the samples.
 */
class WavSink extends BinarySink {
    private static final long MOST = 0xFFFFFFFEL;
    private static final int PLAIN_BYTES = 44;
    private static final int DS64_BYTES = 28;
    private static final int AUXI_BYTES = 164;

    private final FileChannel file;
    private final long rateHz;
    private final long frequencyHz;
    private final long mostRiffBytes;
    private int headerBytes;

    WavSink(FileChannel file, Datatype type, Metadata metadata) throws IOException {
        this(file, type, metadata, MOST);
    }

    /** @param mostRiffBytes the size past which the file is RF64 */
    WavSink(FileChannel file, Datatype type, Metadata metadata, long mostRiffBytes) throws IOException {
        super(file, type);
        this.file = file;
        this.mostRiffBytes = mostRiffBytes;
        rateHz = (long) stored(metadata.sampleRateHz()).orElse(0);
        frequencyHz = (long) stored(metadata.frequencyHz()).orElse(0);
        if (rateHz == 0) {
            throw new BadInput(
                    "a WAV file needs a sample rate from 1 S/s to 4.29 GS/s; give `rate`, or write another format");
        }
        int auxiSamples = (8 + AUXI_BYTES + type.sampleBytes() - 1) / type.sampleBytes();
        headerBytes = PLAIN_BYTES + (metadata.frequencyHz().isEmpty() ? 0 : auxiSamples * type.sampleBytes());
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

    @Override
    public void finish(Metadata metadata) throws IOException {
        if (isLarge() && headerBytes == PLAIN_BYTES) {
            headerBytes += 8 + DS64_BYTES;
            move(file, PLAIN_BYTES, headerBytes, dataBytes());
        }
        update(metadata);
    }

    private long dataBytes() {
        return samples * type.sampleBytes();
    }

    private boolean isLarge() {
        return headerBytes - 8 + dataBytes() > mostRiffBytes;
    }

    private ByteBuffer header() {
        long riffBytes = headerBytes - 8 + dataBytes();
        boolean rf64 = isLarge() && headerBytes > PLAIN_BYTES;
        ByteBuffer header = ByteBuffer.allocate(headerBytes).order(ByteOrder.LITTLE_ENDIAN);
        chunk(header, rf64 ? "RF64" : "RIFF", isLarge() ? WavChunks.IN_DS64 : riffBytes)
                .put("WAVE".getBytes(StandardCharsets.US_ASCII));
        if (rf64) {
            chunk(header, "ds64", DS64_BYTES)
                    .putLong(riffBytes)
                    .putLong(dataBytes())
                    .putLong(samples)
                    .putInt(0);
        }
        chunk(header, "fmt ", 16)
                .putShort((short) (type.isInteger() ? WavReader.INTEGERS : WavReader.FLOATS))
                .putShort((short) 2)
                .putInt((int) rateHz)
                .putInt((int) Math.min(MOST, rateHz * type.sampleBytes()))
                .putShort((short) type.sampleBytes())
                .putShort((short) type.bits());
        if (header.remaining() > 8) {
            chunk(header, "auxi", header.remaining() - 16)
                    .put(new byte[WavReader.AUXI_FREQUENCY_AT])
                    .putInt((int) frequencyHz)
                    .putInt((int) rateHz)
                    .position(headerBytes - 8);
        }
        return chunk(header, "data", isLarge() ? WavChunks.IN_DS64 : dataBytes())
                .flip();
    }

    private static ByteBuffer chunk(ByteBuffer header, String id, long size) {
        return header.put(id.getBytes(StandardCharsets.US_ASCII)).putInt((int) size);
    }
}
