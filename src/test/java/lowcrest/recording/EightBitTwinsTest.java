package lowcrest.recording;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A run of one sample is always done by the scalar twin. */
class EightBitTwinsTest {
    @ParameterizedTest
    @EnumSource(names = {"CS8", "CU8"})
    void wholeRunsAndSingleSamplesGiveTheSameBits(SampleFormat format) {
        Fixtures.requireVectors();
        int count = 603;
        Samples x = Fixtures.noise(count, 1);
        for (int n = 0; n < count; n++) {
            x.re[n] = (n - 300) / 256f; // every tie, and past both ends
        }
        x.im[0] = Float.NaN;
        x.im[1] = Float.POSITIVE_INFINITY;
        byte[] whole = new byte[2 * count];
        format.encode(x, 0, count, whole);
        Samples decoded = new Samples(count);
        format.decode(whole, count, decoded);
        byte[] single = new byte[2];
        Samples one = new Samples(1);
        for (int n = 0; n < count; n++) {
            format.encode(x, n, 1, single);
            format.decode(single, 1, one);
            assertEquals(List.of(single[0], single[1]), List.of(whole[2 * n], whole[2 * n + 1]), "sample " + n);
            assertEquals(List.of(one.re[0], one.im[0]), List.of(decoded.re[n], decoded.im[n]), "sample " + n);
        }
    }
}
