package lowcrest.recording.mat;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import lowcrest.dsp.Samples;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.SampleSink;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;

/** Writes a MAT-file with the column {@code iq}, and {@code fs} and {@code fc} if known. All of I precedes Q, so it waits for the end. */
final class MatSink implements SampleSink {
    /** They are all held in memory, twice at the end. */
    static final int MAX_SAMPLES = 30_000_000;

    private static final int BLOCK = 1 << 14;

    private final WritableByteChannel channel;
    private final Datatype type;
    private final List<Samples> blocks = new ArrayList<>();
    private int samples;

    MatSink(WritableByteChannel channel, Datatype type) {
        this.channel = channel;
        this.type = type;
    }

    @Override
    public int write(Samples run, int count) {
        for (int done = 0; done < count; ) {
            if (samples % BLOCK == 0) {
                blocks.add(new Samples(BLOCK));
            }
            int length = Math.min(count - done, BLOCK - samples % BLOCK);
            run.copyTo(done, blocks.get(samples / BLOCK), samples % BLOCK, length);
            samples += length;
            done += length;
        }
        return 0;
    }

    @Override
    public void finish(Metadata metadata) throws IOException {
        Matrix iq = Mat5.newComplex(samples, 1, type.bits() == 32 ? MatlabType.Single : MatlabType.Double);
        for (int n = 0; n < samples; n++) {
            iq.setFloat(n, blocks.get(n / BLOCK).re[n % BLOCK]);
            iq.setImaginaryFloat(n, blocks.get(n / BLOCK).im[n % BLOCK]);
        }
        try (MatFile file = Mat5.newMatFile()) {
            file.addArray("iq", iq);
            metadata.sampleRateHz().ifPresent(hz -> file.addArray("fs", Mat5.newScalar(hz)));
            metadata.frequencyHz().ifPresent(hz -> file.addArray("fc", Mat5.newScalar(hz)));
            // Closing these would close the channel, which is the caller's.
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
            Mat5.newWriter(Sinks.wrapNonSeeking(out))
                    .setDeflateLevel(Deflater.NO_COMPRESSION)
                    .writeMat(file);
            out.flush();
        }
    }
}
