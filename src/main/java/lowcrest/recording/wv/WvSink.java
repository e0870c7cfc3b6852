package lowcrest.recording.wv;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import lowcrest.dsp.Samples;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySink;

/** Writes a waveform file. An EMPTYTAG keeps the header's length fixed, so that it can be written again as the samples grow. */
final class WvSink extends BinarySink {
    private static final int HEADER_BYTES = 512;

    private final FileChannel file;

    private final double rateHz;

    private double energy;
    private double peakPower;

    WvSink(FileChannel file, double rateHz) throws IOException {
        super(file, Datatype.CS16);
        this.file = file;
        this.rateHz = rateHz;
        append(file, header());
    }

    @Override
    public int write(Samples run, int count) throws IOException {
        for (int n = 0; n < count; n++) {
            double power = clampedSquare(run.re[n]) + clampedSquare(run.im[n]);
            energy += power;
            peakPower = Math.max(peakPower, power);
        }
        return super.write(run, count);
    }

    /** The next samples overwrite the closing brace. */
    @Override
    public void update(Metadata metadata) throws IOException {
        overwrite(file, 0, header());
        overwrite(file, HEADER_BYTES + 4 * samples, ByteBuffer.wrap(new byte[] {'}'}));
    }

    /** LEVEL OFFS is how far the mean and the peak lie below full scale, in dB. The generator sets its level by them. */
    private ByteBuffer header() {
        String first = String.format(
                Locale.ROOT,
                "{TYPE:SMU-WV}{COMMENT:lowcrest}{LEVEL OFFS:%.6f,%.6f}{CLOCK:%s}{SAMPLES:%d}",
                belowFullScaleDb(energy / Math.max(1, samples)),
                belowFullScaleDb(peakPower),
                rateHz == Math.rint(rateHz) && rateHz < 1e15 ? Long.toString((long) rateHz) : Double.toString(rateHz),
                samples);
        String last = "{WAVEFORM-" + (4 * samples + 1) + ":#";
        int blanks = HEADER_BYTES - first.length() - last.length() - "{EMPTYTAG-000:#}".length();
        String padding = "{EMPTYTAG-" + (blanks + 1) + ":#" + " ".repeat(blanks) + "}";
        return StandardCharsets.US_ASCII.encode(first + padding + last);
    }

    private static double belowFullScaleDb(double power) {
        return power > 0 ? 10 * Math.log10(1 / power) : 0;
    }

    private static double clampedSquare(float value) {
        return Float.isNaN(value) ? 0 : Math.min(1, (double) value * value);
    }
}
