package lowcrest.waveform.loading;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import lowcrest.coding.Code;
import lowcrest.coding.Loading;
import lowcrest.coding.LoadingFormat;
import lowcrest.dsp.Decibels;
import org.junit.jupiter.api.Test;

class SubcarrierLoaderTest {
    private static final int M = 128;

    /** Uncoded symbols are equally reliable when their points are equally far apart against the noise. */
    @Test
    void theSnrThatItPromisesIsTheOneThatSymbolsGet() {
        float[] snr = new float[M];
        for (int k = 0; k < M; k++) {
            snr[k] = (float) Decibels.toPower(18 + 14 * Math.sin(0.07 * k));
        }
        SubcarrierLoader loader = new SubcarrierLoader(M, Code.NONE);
        Loading loading = new Loading(M);
        loader.start(snr, 0, 0);
        loader.load(4, loading);

        assertEquals(4 * M, loading.bits(M));
        DoubleSummaryStatistics excessDb = IntStream.range(0, M)
                .filter(k -> loading.bitsOn(k) > 0)
                .mapToDouble(k -> Decibels.ofPower(
                        snr[k] * loading.powerOn(k) * 3 / ((1 << loading.bitsOn(k)) - 1) / loader.qpskSnr()))
                .summaryStatistics();
        assertEquals(0, excessDb.getAverage(), 0.4);
        assertTrue(excessDb.getMin() > -2.5 && excessDb.getMax() < 2.5, excessDb.toString());
    }

    @Test
    void aFlatChannelTakesFewBytesAndKeepsItsSnr() {
        float[] snr = new float[M];
        Arrays.fill(snr, 10);
        SubcarrierLoader loader = new SubcarrierLoader(M, Code.CONV_1_2);
        Loading loading = new Loading(M);
        loader.start(snr, 0, 0);
        loader.load(2, loading);

        assertEquals(10, loader.qpskSnr(), 1e-4);
        assertEquals(3, LoadingFormat.bytes(loading));
    }
}
