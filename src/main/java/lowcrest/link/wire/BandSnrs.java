package lowcrest.link.wire;

import lowcrest.waveform.Advice;
import lowcrest.waveform.CsiFormat;
import lowcrest.waveform.CsiLevels;

/** The channel in brief, for replies over the air: in each of eight equal bands, the flat SNR that has the band's capacity. */
final class BandSnrs implements CsiFormat {
    private static final int BANDS = 8;

    @Override
    public int id() {
        return 2;
    }

    @Override
    public boolean takeRequest(byte[] parameters, int length) {
        return false;
    }

    @Override
    public int write(float[] gain, float[] noise, byte[] out, int at) {
        int width = gain.length / BANDS;
        for (int band = 0; band < BANDS; band++) {
            double capacity = 0;
            for (int k = band * width; k < (band + 1) * width; k++) {
                capacity += Math.log1p(gain[k] / noise[k]);
            }
            out[at + band] = CsiLevels.quantise(Math.expm1(capacity / width));
        }
        return BANDS;
    }

    @Override
    public boolean read(byte[] in, int at, int length, float[] snr, Advice advice) {
        if (length != BANDS) {
            return false;
        }
        for (int k = 0; k < snr.length; k++) {
            snr[k] = CsiLevels.ratio(in[at + k * BANDS / snr.length]);
        }
        advice.length = 0;
        return true;
    }
}
