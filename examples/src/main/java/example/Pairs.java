package example;

import lowcrest.spi.BlockPrecoder;
import lowcrest.spi.WaveformProvider;

/** Puts each symbol on two subcarriers half a band apart, so that one fade cannot take it. */
public class Pairs implements WaveformProvider, BlockPrecoder {
    private static final float SCALE = (float) Math.sqrt(0.5);

    @Override
    public String name() {
        return "pairs";
    }

    @Override
    public int id() {
        return FIRST_ID;
    }

    @Override
    public BlockPrecoder precoder(int subcarriers) {
        return new Pairs();
    }

    @Override
    public void spread(float[] re, float[] im) {
        sumAndDifference(re);
        sumAndDifference(im);
    }

    @Override
    public void despread(float[] re, float[] im) {
        spread(re, im); // this transform is its own inverse
    }

    private static void sumAndDifference(float[] x) {
        for (int low = 0, high = x.length / 2; high < x.length; low++, high++) {
            float sum = (x[low] + x[high]) * SCALE;
            x[high] = (x[low] - x[high]) * SCALE;
            x[low] = sum;
        }
    }
}
